"""The pages of a video's sessions, and of one session."""

import zoneinfo

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.models import Video
from attnweb.study.viewings import forms, intake, services
from attnweb.study.viewings.models import Session


def sessions(request: HttpRequest, pk: int) -> HttpResponse:
    """Lists the sessions, with their times in one form."""
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    found = video.sessions.select_related("participant").prefetch_related("recordings")
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    rows = [(session, _row_form(request, session)) for session in page]
    saved = [_save_times(session, form) for session, form in rows if form.is_bound]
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
        "places": bool(to_place),
        "calibrates": not all(session.needs_no_calibration for session in to_place),
    }
    return render(request, "viewings/list.html", context)


def _row_form(request: HttpRequest, session: Session) -> forms.TimesForm:
    """A session that was not on the page when it was sent stays unbound, and so unchanged."""
    prefix = f"s{session.pk}"
    data = request.POST if f"{prefix}-video_start_s" in request.POST else None
    return forms.TimesForm.for_session(session, data, prefix=prefix)


def _save_times(session: Session, form: forms.TimesForm) -> bool:
    if form.is_valid():
        with errors_on(form):
            services.update_times(session, **form.changes())
    return not form.errors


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
    for problem in outcome.problems:
        messages.error(request, problem)


def session(request: HttpRequest, pk: int) -> HttpResponse:
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    study, recordings = session.video.study, list(session.recordings.all())
    with timezone.override(zoneinfo.ZoneInfo(study.time_zone or "UTC")):
        form = forms.PlacementForm.for_session(session, posted(request))
        form.offer(recordings[0].summary.get("markers", []) if recordings else [])
        if _save_times(session, form) and form.is_bound:
            return redirect(session)
        context = {
            "study": study,
            "video": session.video,
            "session": session,
            "recordings": recordings,
            "form": form,
            "inclusion_form": forms.InclusionForm.for_session(session),
            "further_form": forms.FurtherRecordingForm(prefix="further"),
        }
        return render(request, "viewings/session.html", context)


@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    form = forms.InclusionForm(request.POST)
    if form.is_valid():
        services.decide_inclusion(session, user=user_of(request), **form.cleaned_data)
    return redirect(session)


@require_POST
def attach(request: HttpRequest, pk: int) -> HttpResponse:
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    form = forms.FurtherRecordingForm(posted(request), prefix="further")
    for error in form.errors.get("video_start_s", []):
        messages.error(request, str(error))
    if form.is_valid():
        with errors_as_messages(request), form_files(request, session.video.study) as files:
            intake.add_recordings(session, files=files, **form.cleaned_data)
    return redirect(session)


@require_POST
def sensor(request: HttpRequest, pk: int) -> HttpResponse:
    """Says whether a session without a recording is waiting for one."""
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    with errors_as_messages(request):
        services.update_times(session, expects_recording="worn" in request.POST)
    return redirect(session)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.delete_session(session)
        messages.success(request, "The session is deleted. The curves are being recomputed.")
        return redirect("viewings:list", session.video_id)
    loses = "its recordings and trace, and all that the viewer did and answered"
    context = {"study": session.video.study, "target": session, "loses": loses}
    return render(request, "core/delete.html", context)
