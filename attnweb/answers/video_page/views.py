from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from analysis.audience.evidence.weighing import WEAK_WARNING
from analysis.audience.evidence.words import RELIABILITY_HELP
from analysis.audience.segments import viewer_means
from analysis.errors import InputError
from attnweb.answers.moments.telling import tell
from attnweb.answers.segments.services import segment_results
from attnweb.answers.video_page.story import story_of
from attnweb.scoring.results.selection import Selection, select
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.videos.models import Video

SPAN_FIELDS = ("lane", "tone", "start_s", "end_s")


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
    told, rows = tell(selection), segment_results(video, selection)
    firm = (each for each in told["moments"] if WEAK_WARNING not in each["warnings"])
    peaks = [each for each in firm if each["kind"] == "peak"]
    context |= told | {
        "segments": rows,
        "n_with_sensor": video.sessions.filter(expects_recording=True).count(),
        "n_wanting": _n_wanting(video, selection),
        "quiz": selection.quiz,
        "highest": max(peaks, key=lambda peak: peak["effect"], default=None),
        "has_other_lanes": any(
            each["lane"] not in ("attention", "score") for each in told["lanes"]
        ),
        "found_spans": [{name: each[name] for name in SPAN_FIELDS} for each in told["findings"]],
        "reliability_help": RELIABILITY_HELP,
    }
    return render(request, "results/video.html", context)


def _n_wanting(video: Video, selection: Selection) -> int:
    """The sessions that lack a score and should have one, or that are in no lane."""
    audience = selection.audience
    if not audience.traces:
        return video.sessions.count() - len(audience.viewers)
    return video.sessions.filter(expects_recording=True).count() - len(audience.traces)


@require_safe
def viewers(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk, Role.RESEARCHER)
    selection = select(video, user=request.user)
    rows = zip(selection.traces, viewer_means(selection.scores), strict=True) if selection else ()
    context = {"study": video.study, "video": video, "rows": list(rows)}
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
