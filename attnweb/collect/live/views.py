"""The viewer's three addresses: the invitation link, their own viewing, and withdrawing."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.errors import InputError
from attnweb.base.core.throttle import Limit, address_of
from attnweb.collect.links.briefing import minutes_for
from attnweb.collect.links.models import Consent, Link, new_token
from attnweb.collect.live import browsers, enrolment, pages, rehearsal, services
from attnweb.collect.live.arriving import Arrival, arrival_at, mark_of
from attnweb.collect.live.models import Visit
from attnweb.collect.live.public import closed, public_view, rehearsable_view
from attnweb.collect.live.recruiting import told_of
from attnweb.study.videos.models import Video

Step = Visit.Step
# Each one makes a participant. A lecture hall behind one address still fits.
ENROLMENTS = Limit("enrolments", most=200, window_s=3600)


@public_view
def consent(request: HttpRequest, token: str) -> HttpResponse:
    link = Link.objects.select_related("study", "participant").filter(token=token).first()
    if link is None:
        return closed(request)
    if "next_viewer" in request.POST and browsers.is_shared(request, link):
        return browsers.hand_over(request, link)
    if link.participant and (visit := link.visits.first()):
        return redirect(visit)
    arrival = arrival_at(link, request)
    if (attempt := request.POST.get("attempt")) and (visit := enrolment.made_by(link, attempt)):
        return browsers.remember(redirect(visit), visit)  # A form that was sent twice.
    return _stop(request, arrival) or _ask(request, arrival)


def _stop(request: HttpRequest, arrival: Arrival) -> HttpResponse | None:
    """The page for someone who is not to become a new viewer, or not without saying so."""
    link = arrival.link
    context: dict[str, Any] = {"study": link.study, "arrival": arrival}
    if arrival.begun and not link.revoked_at:
        context |= {"begun": arrival.begun, "mark": mark_of(arrival.begun)}
        return render(request, "live/again.html", context)
    if link.status != Link.Status.ACTIVE:
        return closed(request, f"This link has {'been closed' if link.revoked_at else 'expired'}.")
    if arrival.problem or arrival.id_is_taken:
        context["consent"] = link.study.consents.last()
        return render(
            request, "live/wrong_id.html", context, status=400 if arrival.problem else 409
        )
    return None


def _ask(request: HttpRequest, arrival: Arrival) -> HttpResponse:
    link, known, problem = arrival.link, arrival.known_from, ""
    if request.method == "POST":
        if not ENROLMENTS.spend(address_of(request), link.token):
            return ENROLMENTS.refusal(request)
        try:
            visit = enrolment.enrol(
                link,
                consent=_agreed_to(request, link),
                attempt=request.POST.get("attempt", ""),
                recruiter_id=arrival.recruiter_id,
                known_from=known,
            )
            services.pass_empty_steps(visit)
            return browsers.remember(redirect(visit), visit)
        except InputError as error:
            problem = str(error)
    videos = enrolment.videos_on_offer(link, known.participant if known else None)
    context = _terms(link, videos, arrival.recruiter_id) | {"study": link.study, "error": problem}
    return render(request, "live/consent.html", context)


def _rehearse_asking(request: HttpRequest, visit: Visit) -> HttpResponse:
    videos, problem = rehearsal.videos_of(visit.link), ""
    if request.method == "POST":
        try:
            _agreed_to(request, visit.link)
            return redirect(rehearsal.onward(visit))
        except InputError as error:
            problem = str(error)
    terms = _terms(visit.link, videos, visit.recruiter_id)
    return pages.page(request, "consent", visit, choices=videos, error=problem, **terms)


def _terms(link: Link, videos: list[Video], recruiter_id: str) -> dict[str, Any]:
    return {
        "link": link,
        "attempt": new_token(),
        "consent": link.study.consents.last(),
        "collects": told_of(link, recruiter_id),
        "recruiter_id": recruiter_id,
        "minutes": minutes_for(link, videos) if videos else None,
    }


def _agreed_to(request: HttpRequest, link: Link) -> Consent:
    shown = {str(each.pk): each for each in link.study.consents.all()}
    if request.POST.get("agree") != "on" or request.POST.get("consent") not in shown:
        raise InputError("To take part, tick the box to say that you agree.")
    return shown[request.POST["consent"]]


@rehearsable_view
def viewing(request: HttpRequest, visit: Visit) -> HttpResponse:
    """One address for every step, so that opening it again goes on from where the person was."""
    if visit.step == rehearsal.CONSENT:
        return _rehearse_asking(request, visit)
    if browsers.is_someone_elses(request, visit):
        return render(request, "live/handed_on.html", status=403)
    if not visit.is_rehearsal:
        services.pass_empty_steps(visit)
    if request.method == "POST" and request.POST.get("step", visit.step) != visit.step:
        return redirect(visit)  # A form that was sent twice.
    steps = {Step.VIEWING: pages.watching, Step.REPLAY: pages.replay, Step.DONE: pages.receipt}
    return steps.get(Step(visit.step), pages.questions)(request, visit)


@public_view
def withdraw(request: HttpRequest, token: str) -> HttpResponse:
    """Works whatever has become of the link. Only a POST deletes: mail scanners open links."""
    try:
        stored = Visit.objects.filter(withdrawal_token=token)
        visit = stored.first() or rehearsal.visit_at(token, request.user)
    except Visit.DoesNotExist:
        return closed(request)
    context = {"study": visit.video.study, "visit": visit if visit.is_rehearsal else None}
    if request.method != "POST":
        return render(request, "live/withdraw.html", context)
    if not visit.is_rehearsal:
        services.withdraw(visit)
    return render(request, "live/withdrawn.html", context)
