from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from attnweb.answers.moments import services
from attnweb.base.core.forms import errors_as_messages
from attnweb.study.studies import access
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos.models import Video


@require_POST
def captions(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if "remove" in request.POST:
        services.remove_captions(video=video)
        messages.success(request, "The captions are removed.")
        return redirect("videos:edit", pk)
    with errors_as_messages(request), form_files(request, video.study) as files:
        services.set_captions(video=video, files=files)
        messages.success(request, "The captions are saved. Each moment shows what was said.")
    return redirect("videos:edit", pk)
