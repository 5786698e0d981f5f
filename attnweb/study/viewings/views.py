"""The page of one session."""

import zoneinfo
from typing import Any

from django.contrib import messages
from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import errors_as_messages, posted
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.uploads.requests import form_files
from attnweb.study.viewings import forms, intake, services
from attnweb.study.viewings.models import Session


def session(request: HttpRequest, pk: int) -> HttpResponse:
    session = access.fetch(request, Session, pk, Role.RESEARCHER)
    prefetch_related_objects([session], "recordings")
    study, recordings = session.video.study, list(session.recordings.all())
    with timezone.override(zoneinfo.ZoneInfo(study.time_zone or "UTC")):
        form = forms.PlacementForm.for_session(session, posted(request))
        form.offer(session.marker_labels)
        if form.save(session) and form.is_bound:
            return redirect(session)
        context = {
            "study": study,
            "video": session.video,
            "session": session,
            "recordings": recordings,
            "shown": _shown(session),
            "form": form,
            "inclusion_form": forms.InclusionForm.for_session(session),
            "further_form": forms.FurtherRecordingForm(prefix="further"),
        }
        return render(request, "viewings/session.html", context)


def _shown(session: Session) -> list[dict[str, Any]]:
    """Each recording, with what is drawn over it and any form of its own for the video's start."""
    from attnweb.study.viewings.overlay import overlays, timed_the_video

    drawn, shown = overlays(session), []
    for index, recording in enumerate(session.recordings.all()):
        overlay, form = drawn.get(recording.pk), None
        if overlay and (index or (session.plays and not timed_the_video(recording))):
            initial = {"video_start_s": recording.video_start_s if index else overlay["start_s"]}
            form = forms.FurtherRecordingForm(initial=initial, auto_id=f"r{recording.pk}-%s")
        shown.append({"recording": recording, "overlay": overlay, "start_form": form})
    return shown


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
        messages.success(request, "The viewing is deleted. The curves are being recomputed.")
        return redirect("viewings:list", session.video_id)
    loses = "its recordings and trace, and all that the viewer did and answered"
    context = {"study": session.video.study, "target": session, "loses": loses}
    return render(request, "core/delete.html", context)
