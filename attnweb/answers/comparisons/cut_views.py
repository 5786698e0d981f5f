"""Uploading a new cut, and confirming its segments."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from attnweb.base.core.forms import errors_as_messages
from attnweb.study.studies import access
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video


def new_cut(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if request.method == "POST":
        with errors_as_messages(request), form_files(request, video.study) as files:
            return redirect(add_video(study=video.study, files=files, previous_cut=video))
    return render(request, "comparisons/new_cut.html", {"study": video.study, "video": video})
