"""Pages for reading, typing in and importing answers."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from analysis.errors import InputError
from attnweb.base.core.forms import errors_on, posted
from attnweb.study.questionnaires import downloads, importing, services
from attnweb.study.questionnaires.asking import AnswerForm
from attnweb.study.questionnaires.forms import SheetForm, ViewingForm
from attnweb.study.questionnaires.models import Submission, Version
from attnweb.study.questionnaires.naming import Roster
from attnweb.study.questionnaires.values import shown
from attnweb.study.questionnaires.views import fetch, page
from attnweb.study.studies import access
from attnweb.study.studies.models import Role


@require_safe
def answers(request: HttpRequest, pk: int) -> HttpResponse:
    """One table for each version, so that answers stand under the wording that they answered."""
    questionnaire = fetch(request, pk)
    submissions = (
        questionnaire.submissions.order_by("-version__number", "participant__code", "id")
        .select_related("participant", "video")
        .prefetch_related("version__questions")
    )
    listed = Paginator(submissions, 100).get_page(request.GET.get("page"))
    rows = [{"version": each.version, "submission": each, "cells": _cells(each)} for each in listed]
    videos = list(questionnaire.study.videos.filter(pk__in=submissions.values("video")))
    return page(request, "answers", questionnaire, page=listed, rows=rows, videos=videos)


def _cells(submission: Submission) -> list[tuple[str, bool | None]]:
    given = {q.key: (shown(value), q.is_right(value)) for q, value in submission.answered()}
    return [given.get(each.key, ("", None)) for each in submission.version.questions.all()]


def type_in(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    questionnaire = fetch(request, pk)
    version = services.hand_out(get_object_or_404(questionnaire.versions, number=number))
    viewing = ViewingForm(posted(request), questionnaire=questionnaire, initial=request.GET.dict())
    form = AnswerForm(version, posted(request), on_paper=True)
    if viewing.is_valid() and form.is_valid():
        with errors_on(viewing):
            saved = _add(version, viewing.cleaned_data, form.cleaned_data)
            messages.success(request, f"{saved.participant}'s answers are saved. Who is next?")
            return redirect(f"{request.path}?video={saved.video_id}")
    return page(request, "type_in", questionnaire, viewing=viewing, form=form)


@transaction.atomic
def _add(version: Version, viewing: dict[str, Any], given: dict[str, Any]) -> Submission:
    version.questionnaire.study.lock()
    roster = Roster(version.questionnaire, add_participants=viewing["add_participants"])
    participant = roster.participant(viewing["participant"])
    return services.add_answers(
        version=version, participant=participant, video=viewing["video"], answers=given
    )


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    saved = access.fetch(request, Submission, pk, Role.RESEARCHER)
    form = AnswerForm(saved.version, posted(request), on_paper=True, initial=saved.answers)
    if form.is_valid():
        with errors_on(form):
            services.correct_answers(saved, answers=form.cleaned_data)
            messages.success(request, f"{saved.participant}'s answers are saved.")
            return redirect(saved.questionnaire)
    return page(request, "submission", saved.questionnaire, submission=saved, form=form)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    saved = access.fetch(request, Submission, pk, Role.RESEARCHER)
    if request.method == "POST":
        saved.delete()
        messages.success(request, f"{saved} are deleted.")
        return redirect(saved.questionnaire)
    loses = "their place in quiz results and groups"
    context = {"study": saved.questionnaire.study, "target": saved, "loses": loses}
    return render(request, "core/delete.html", context)


def import_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    questionnaire, problems = fetch(request, pk), []
    form = SheetForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            outcome = importing.import_answers(questionnaire, **form.cleaned_data)
        except InputError as error:
            problems = str(error).splitlines()
        else:
            _report(request, outcome)
            return redirect(questionnaire)
    return page(request, "import", questionnaire, form=form, problems=problems)


def _report(request: HttpRequest, outcome: importing.Outcome) -> None:
    counts = f"{outcome.added} added, {outcome.changed} changed, {outcome.unchanged} already here"
    messages.success(request, f"Imported: {counts}.")
    if outcome.ignored_columns:
        columns = ", ".join(outcome.ignored_columns)
        messages.warning(request, f"These columns match no question and were left out: {columns}.")
    for note in outcome.notes:
        messages.warning(request, note)


@require_safe
def export(request: HttpRequest, pk: int) -> HttpResponse:
    return downloads.answers_csv(fetch(request, pk))


@require_safe
def blank_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    return downloads.blank_sheet_csv(fetch(request, pk))
