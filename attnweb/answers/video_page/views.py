from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from analysis.audience.segments import viewer_means
from analysis.errors import InputError
from attnweb.answers.video_page.page import results_page
from attnweb.answers.video_page.story import story_of
from attnweb.scoring.results.selection import select
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.videos.models import Video


@require_safe
def video(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    try:
        selection = select(video, user=request.user, group=request.GET.get("group", ""))
    except InputError as error:
        messages.error(request, str(error))
        return redirect(video)
    context: dict[str, object] = {
        "study": video.study,
        "video": video,
        "selection": selection,
        "n_sessions": video.sessions.count(),
        "is_researcher": access.has_role(request.user, video.study, Role.RESEARCHER),
    }
    if not (selection and selection.has_answer):
        return render(request, "results/no_curve.html", context)
    return render(request, "results/video.html", context | results_page(selection))


@require_safe
def viewers(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    selection = select(video, user=request.user)
    rows = zip(selection.traces, viewer_means(selection.scores), strict=True) if selection else ()
    unscored = selection.viewers[len(selection.traces) :] if selection else []
    context = {"study": video.study, "video": video, "rows": list(rows), "unscored": unscored}
    return render(request, "results/viewers.html", context)


@require_safe
def story(request: HttpRequest, pk: int, session_pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    session = get_object_or_404(video.sessions, pk=session_pk)
    selection = select(video, user=request.user)
    context = {
        "study": video.study,
        "video": video,
        "session": session,
        "trace": selection.trace_of(session) if selection else None,
        "story": story_of(session),
    }
    return render(request, "results/story.html", context)
