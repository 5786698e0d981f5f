"""The pages of one recording."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from attnweb.base.core.forms import posted
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.viewings import forms, services
from attnweb.study.viewings.models import Recording


def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    recording = access.fetch(request, Recording, pk, Role.RESEARCHER)
    if not recording.preview:
        raise Http404("This recording states its own columns, rate and unit.")
    form = forms.TableForm(posted(request), recording=recording)
    if form.is_valid():
        services.confirm_table(recording, options=form.options())
        return redirect("viewings:list", recording.session.video_id)
    return _page(request, "viewings/confirm.html", recording, form=form)


def place(request: HttpRequest, pk: int) -> HttpResponse:
    recording = access.fetch(request, Recording, pk, Role.RESEARCHER)
    initial = {"video_start_s": recording.video_start_s}
    form = forms.FurtherRecordingForm(posted(request), initial=initial)
    if form.is_valid():
        services.place_recording(recording, **form.cleaned_data)
        return redirect(recording.session)
    return _page(request, "viewings/place.html", recording, form=form)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    recording = access.fetch(request, Recording, pk, Role.RESEARCHER)
    if request.method == "POST":
        services.delete_recording(recording)
        return redirect(recording.session)
    return _page(request, "core/delete.html", recording, target=recording, loses="its signal")


def _page(
    request: HttpRequest, template: str, recording: Recording, **more: object
) -> HttpResponse:
    video = recording.session.video
    context = {"study": video.study, "video": video, "recording": recording}
    return render(request, template, context | more)
