"""The participant's pages."""

import json
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from analysis.errors import InputError
from analysis.recordings.actions import LONGEST_COMMENT
from analysis.recordings.browser.ratings import LEVELS
from attnweb.base.core.forms import posted
from attnweb.base.core.throttle import Limit, address_of
from attnweb.collect.links.addresses import full_address
from attnweb.collect.links.briefing import minutes_for
from attnweb.collect.links.models import Link, new_token
from attnweb.collect.links.wording import collected_by
from attnweb.collect.live import enrolment, services
from attnweb.collect.live.models import Visit
from attnweb.collect.live.public import closed, public_view, visit_view
from attnweb.collect.live.steps import plan_for
from attnweb.study.questionnaires.asking import form_for, save_form
from attnweb.study.uploads.services import received

Step = Visit.Step
# Each one makes a participant. A lecture hall behind one address still fits.
ENROLMENTS = Limit("enrolments", most=200, window_s=3600)


@public_view
def consent(request: HttpRequest, token: str) -> HttpResponse:
    link = Link.objects.select_related("study", "participant").filter(token=token).first()
    if link is None:
        return closed(request)
    if link.participant and (visit := link.visits.first()):
        return redirect(visit)
    if link.status != Link.Status.ACTIVE:
        return closed(
            request, f"This link has {'expired' if not link.revoked_at else 'been closed'}."
        )
    context: dict[str, Any] = {"study": link.study, "attempt": new_token()}
    if request.method == "POST":
        if not ENROLMENTS.spend(address_of(request), link.token):
            return ENROLMENTS.refusal(request)
        try:
            return redirect(_agree(request, link))
        except InputError as error:
            context["error"] = str(error)
    videos = enrolment.videos_on_offer(link)
    context |= {
        "link": link,
        "consent": link.study.consents.last(),
        "collects": collected_by(link),
        "minutes": minutes_for(link, videos) if videos else None,
    }
    return render(request, "live/consent.html", context)


def _agree(request: HttpRequest, link: Link) -> Visit:
    shown = {str(each.pk): each for each in link.study.consents.all()}
    if request.POST.get("agree") != "on" or request.POST.get("consent") not in shown:
        raise InputError("To take part, tick the box to say that you agree.")
    attempt = request.POST.get("attempt", "")
    visit = enrolment.enrol(link, consent=shown[request.POST["consent"]], attempt=attempt)
    services.pass_empty_steps(visit)
    return visit


@visit_view
def viewing(request: HttpRequest, visit: Visit) -> HttpResponse:
    """One address for every step, so that opening it again goes on from where the person was."""
    services.pass_empty_steps(visit)
    if request.method == "POST" and request.POST.get("step", visit.step) != visit.step:
        return redirect(visit)  # A form that was sent twice.
    pages = {Step.VIEWING: _watching, Step.REPLAY: _replay, Step.DONE: _receipt}
    return pages.get(Step(visit.step), _questions)(request, visit)


def _page(request: HttpRequest, name: str, visit: Visit, **context: Any) -> HttpResponse:
    context |= {"visit": visit, "study": visit.video.study}
    return render(request, f"live/{name}.html", context)


def _questions(request: HttpRequest, visit: Visit) -> HttpResponse:
    forms = [form_for(each, posted(request)) for each in services.unanswered(visit)]
    if all([form.is_valid() for form in forms]):  # noqa: C419  Each must show its own errors.
        with transaction.atomic():
            for form in forms:
                save_form(form, participant=visit.participant, video=visit.video)
        return redirect(visit)
    return _page(request, "questions", visit, forms=forms)


def _watching(request: HttpRequest, visit: Visit) -> HttpResponse:
    plan = plan_for(visit)
    return _page(request, "viewing", visit, plan=plan, longest_comment=LONGEST_COMMENT)


def _replay(request: HttpRequest, visit: Visit) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            services.save_ratings(visit, ratings=json.loads(request.POST.get("ratings") or "[]"))
            return redirect(visit)
        except (InputError, ValueError, RecursionError) as error:
            problem = f"The marks could not be saved. {error}"
    return _page(request, "replay", visit, levels=LEVELS, error=problem)


def _receipt(request: HttpRequest, visit: Visit) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            _attach(request, visit)
            return redirect(visit)
        except InputError as error:
            problem = str(error)
    address = full_address(request, reverse("live:withdraw", args=[visit.withdrawal_token]))
    files = visit.session.recordings.all() if visit.session and services.takes_file(visit) else None
    return _page(request, "receipt", visit, withdrawal=address, files=files, error=problem)


def _attach(request: HttpRequest, visit: Visit) -> None:
    files = request.FILES.getlist("files")
    if sum(file.size or 0 for file in files) > services.MAX_UPLOAD_BYTES:
        raise InputError(
            f"Give a file of over {services.MAX_UPLOAD_BYTES >> 20} MB to the researcher."
        )
    with received(study=visit.video.study, user=None, files=files) as paths:
        services.attach_files(visit, files=paths)


@public_view
def withdraw(request: HttpRequest, token: str) -> HttpResponse:
    """Works whatever has become of the link. Only a POST deletes: mail scanners open links."""
    visit = Visit.objects.filter(withdrawal_token=token).first()
    if visit is None:
        return closed(request)
    if request.method == "POST":
        services.withdraw(visit)
        return render(request, "live/withdrawn.html")
    return render(request, "live/withdraw.html", {"study": visit.video.study})
