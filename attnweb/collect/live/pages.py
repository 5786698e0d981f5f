"""The page of each step after consent. A rehearsal gets the same ones, and saves nothing."""

import json
from typing import Any
from urllib.parse import urlsplit

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from analysis.errors import InputError
from analysis.recordings.actions import LONGEST_COMMENT
from analysis.recordings.browser.ratings import LEVELS
from attnweb.base.core.addresses import full_address, is_local
from attnweb.base.core.forms import posted
from attnweb.collect.live import browsers, recruiting, rehearsal, services
from attnweb.collect.live.models import Visit
from attnweb.collect.live.steps import plan_for
from attnweb.study.questionnaires.asking import AnswerForm, form_for, save_form
from attnweb.study.uploads.services import received


def page(request: HttpRequest, name: str, visit: Visit, **context: Any) -> HttpResponse:
    context |= {"visit": visit, "study": visit.video.study}
    if visit.is_rehearsal:
        context["skipping"] = rehearsal.skipping(visit)
    return render(request, f"live/{name}.html", context)


def questions(request: HttpRequest, visit: Visit) -> HttpResponse:
    asked, data = services.unanswered(visit), posted(request)
    if visit.is_rehearsal:  # Handing a version out would fix its wording.
        forms = [AnswerForm(each.current, data) for each in asked]
    else:
        forms = [form_for(each, data) for each in asked]
    if not all([form.is_valid() for form in forms]):  # noqa: C419  Each must show its own errors.
        return page(request, "questions", visit, forms=forms)
    if visit.is_rehearsal:
        return redirect(rehearsal.onward(visit))
    with transaction.atomic():
        for form in forms:
            save_form(form, participant=visit.participant, video=visit.video)
    return redirect(visit)


def watching(request: HttpRequest, visit: Visit) -> HttpResponse:
    plan = plan_for(visit) | (rehearsal.plan_changes(visit) if visit.is_rehearsal else {})
    return page(request, "viewing", visit, plan=plan, longest_comment=LONGEST_COMMENT)


def replay(request: HttpRequest, visit: Visit) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        if visit.is_rehearsal:
            return redirect(rehearsal.onward(visit))
        try:
            services.save_ratings(visit, ratings=json.loads(request.POST.get("ratings") or "[]"))
            return redirect(visit)
        except (InputError, ValueError, RecursionError) as error:
            problem = f"The marks could not be saved. {error}"
    return page(request, "replay", visit, levels=LEVELS, error=problem)


def receipt(request: HttpRequest, visit: Visit) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            _attach(request, visit)
            return redirect(visit)
        except InputError as error:
            problem = str(error)
    takes_file = visit.session and services.takes_file(visit)
    files = list(visit.session.recordings.all()) if visit.session and takes_file else None
    address = full_address(request, reverse("live:withdraw", args=[visit.withdrawal_token]))
    shared = browsers.is_shared(request, visit.link) and not visit.is_rehearsal
    way_back = "" if shared else recruiting.way_back(visit)
    context = {
        "error": problem,
        "files": files,
        "withdrawal": address,
        "is_local": is_local(address),
        "offers_next": shared and not visit.link.participant_id,
        "sender": urlsplit(way_back).hostname,
        "way_back": way_back if recruiting.has_arrived(files) else "",
    }
    return page(request, "receipt", visit, **context)


def _attach(request: HttpRequest, visit: Visit) -> None:
    files = request.FILES.getlist("files")
    if not services.takes_file(visit):
        raise InputError("This viewing takes no file.")
    if sum(file.size or 0 for file in files) > services.MAX_UPLOAD_BYTES:
        raise InputError(
            f"Give a file of over {services.MAX_UPLOAD_BYTES >> 20} MB to the researcher."
        )
    with received(study=visit.video.study, user=None, files=files) as paths:
        services.attach_files(visit, files=paths)
