from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from attnweb.results.audience import audience_of, fewest_viewers
from attnweb.studies import access
from attnweb.videos.models import Video


@require_safe
def video(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    audience, fewest = audience_of(video), fewest_viewers(request.user, video.study)
    n_viewers = len(audience.traces) if audience else 0
    context = {
        "study": video.study,
        "video": video,
        "audience": audience if n_viewers >= fewest else None,
        "n_viewers": n_viewers,
        "n_sessions": video.sessions.count(),
        "fewest": fewest,
    }
    return render(request, "results/video.html", context)
