"""The pages of a video's sessions: listing, adding and placing them."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from attnweb.base.core.forms import errors_on, posted
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.models import Video
from attnweb.study.viewings import forms, intake, placing, sheets
from attnweb.study.viewings.loading import is_placed
from attnweb.study.viewings.models import Session


def sessions(request: HttpRequest, pk: int) -> HttpResponse:
    """Lists the sessions, with their times in one form."""
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    found = video.sessions.select_related("participant", "visit").prefetch_related("recordings")
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    rows = [(session, _row_form(request, session)) for session in page]
    saved = [form.save(session) for session, form in rows if form.is_bound]
    if saved and all(saved):
        messages.success(request, "The times are saved.")
        return redirect(request.get_full_path())
    to_place = [session for session in page if session.needs_times]
    context = {
        "study": video.study,
        "video": video,
        "page": page,
        "rows": rows,
        "form": forms.UploadForm(),
        **(_many_forms(video) if to_place else {}),
        "places": bool(to_place),
        "shows_times": bool(saved) or not all(map(is_placed, to_place)),
        "calibrates": not all(session.needs_no_calibration for session in to_place),
    }
    return render(request, "viewings/list.html", context)


def _row_form(request: HttpRequest, session: Session) -> forms.TimesForm:
    """A session that was not on the page when it was sent stays unbound, and so unchanged."""
    prefix = f"s{session.pk}"
    data = request.POST if f"{prefix}-video_start_s" in request.POST else None
    return forms.TimesForm.for_session(session, data, prefix=prefix)


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    form = forms.UploadForm(posted(request))
    if form.is_valid():
        with errors_on(form), form_files(request, video.study) as files:
            _report(request, intake.add_sessions(video=video, files=files, **form.cleaned_data))
            return redirect("viewings:list", pk)
    context = {"study": video.study, "video": video, "form": form}
    return render(request, "viewings/upload.html", context)


def _report(request: HttpRequest, outcome: intake.Intake) -> None:
    if count := len(outcome.sessions):
        messages.success(request, f"{count} recording{' is' if count == 1 else 's are'} stored.")
    if outcome.n_placed:
        messages.success(request, _saved_for(outcome.n_placed))
    for problem in outcome.problems:
        messages.error(request, problem)


def place_many(request: HttpRequest, pk: int) -> HttpResponse:
    """By pasted rows, or by one rule. What went wrong is shown beside what was sent."""
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    both = _many_forms(video, posted(request))
    for form in (form for form in both.values() if form.is_valid()):
        with errors_on(form):
            placed = _place(video, form.cleaned_data)
            if placed.sessions or not placed.problems:
                messages.success(request, _saved_for(len(placed.sessions)))
            if not placed.problems:
                return redirect("viewings:list", pk)
            for problem in placed.problems:
                form.add_error(None, problem)
    return render(request, "viewings/many.html", {"study": video.study, "video": video} | both)


def _many_forms(video: Video, data: QueryDict | None = None) -> dict[str, Any]:
    pasted = data is not None and "rows" in data
    rule = forms.RuleForm(None if pasted else data, prefix="all")
    counts = placing.markers_of(video)
    rule.offer(counts, {label: f" (in {count})" for label, count in counts.items()})
    return {"rows_form": forms.RowsForm(data if pasted else None), "rule_form": rule}


def _place(video: Video, given: dict[str, Any]) -> placing.Placed:
    if "rows" not in given:
        return placing.place_by_rule(video, **given)
    problems: list[str] = []
    placed = placing.place_by_rows(video, sheets.read_pasted(given["rows"], video, problems))
    return placing.Placed(placed.sessions, problems + placed.problems)


def _saved_for(count: int) -> str:
    if not count:
        return "No viewing lacked these times, so nothing was changed."
    return f"The times of {count} viewing{'' if count == 1 else 's'} are saved."
