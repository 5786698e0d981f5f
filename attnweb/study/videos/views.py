from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.base.core.ranges import serve_file
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.uploads.requests import form_files
from attnweb.study.videos import services
from attnweb.study.videos.forms import VideoForm
from attnweb.study.videos.models import Video
from attnweb.study.videos.retention import remove_retention, set_retention


def add(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk)
    form = VideoForm(posted(request))
    if form.is_valid():
        with errors_on(form), form_files(request, study) as files:
            return redirect(services.add_video(study=study, files=files, **form.cleaned_data))
    return render(request, "videos/add.html", {"study": study, "form": form})


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    form = VideoForm(posted(request), initial={"name": video.name, "duration_s": video.duration_s})
    form.fields["name"].required, form.fields["name"].help_text = True, ""
    if video.playable:
        del form.fields["duration_s"]
    if form.is_valid():
        with errors_on(form), form_files(request, video.study) as files:
            return redirect(services.update_video(video, files=files, **form.cleaned_data))
    return render(request, "videos/edit.html", {"study": video.study, "video": video, "form": form})


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if video.holds_research:
        access.require(request.user, video, Role.RESEARCHER)
    if request.method == "POST":
        services.delete_video(video)
        messages.success(request, f"{video} is deleted.")
        return redirect(video.study)
    loses = "its recordings, curves, answers and comments, and any questions that are for it alone"
    context = {"study": video.study, "target": video, "loses": loses}
    return render(request, "core/delete.html", context)


@require_POST
def retention(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    if "remove" in request.POST:
        remove_retention(video=video)
        messages.success(request, "The retention curve is removed.")
        return redirect("videos:edit", pk)
    with errors_as_messages(request), form_files(request, video.study) as files:
        set_retention(video=video, files=files)
        messages.success(request, "The retention curve is saved.")
        return redirect(video)
    return redirect("videos:edit", pk)


@require_safe
def media(request: HttpRequest, pk: int) -> HttpResponseBase:
    return serve_video(request, access.fetch(request, Video, pk))


def serve_video(request: HttpRequest, video: Video) -> HttpResponseBase:
    if video.playable is None:
        raise Http404("This video has no playable file.")
    return serve_file(request, video.playable, video.content_type)
