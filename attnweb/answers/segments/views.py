from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from attnweb.answers.segments import services
from attnweb.answers.segments.forms import SegmentForm
from attnweb.answers.segments.measuring import was_given_up
from attnweb.base.core.forms import errors_as_messages, errors_on, posted
from attnweb.scoring.results.selection import select
from attnweb.study.studies import access
from attnweb.study.videos.models import Segment, Video
from attnweb.study.videos.services import delete_segment, save_segment


def edit(request: HttpRequest, pk: int, segment_pk: int | None = None) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    segment = None if segment_pk is None else get_object_or_404(video.segments, pk=segment_pk)
    form = SegmentForm(posted(request), initial=model_to_dict(segment) if segment else {})
    if form.is_valid():
        with errors_on(form):
            save_segment(segment or Segment(video=video), **form.cleaned_data)
            messages.success(request, "The segment is saved.")
            return redirect("segments:edit", pk)
    selection = select(video, user=request.user)
    rows, cuts_s = services.segment_results(video, selection), services.scene_cuts_s(video)
    context = {
        "study": video.study,
        "video": video,
        "form": form,
        "editing": segment_pk,
        "selection": selection,
        "has_curve": bool(selection and selection.enough),
        "segments": rows,
        "quiz": selection.quiz if selection else [],
        "cuts_s": cuts_s,
        "measuring_failed": was_given_up(video),
        "suggestions": services.suggested_segments(video),
        "timeline": {
            "duration_s": video.duration_s,
            "cuts_s": cuts_s or [],
            "segments": [model_to_dict(row.segment) for row in rows],
        },
    }
    return render(request, "segments/edit.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    segment = access.fetch(request, Segment, pk)
    delete_segment(segment)
    messages.success(request, "The segment is deleted.")
    return redirect("segments:edit", segment.video_id)


@require_POST
def scenes(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    with errors_as_messages(request):
        if "accept" in request.POST:
            services.accept_suggestions(video=video)
            messages.success(request, "The scenes are segments now. Edit one to rename it.")
        else:
            services.request_scene_cuts(video=video)
    return redirect("segments:edit", pk)
