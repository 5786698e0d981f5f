"""What a researcher does with an invitation link at their own computer."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from attnweb.collect.links.models import Link
from attnweb.collect.live import browsers, rehearsal
from attnweb.study.studies import access
from attnweb.study.studies.models import Role


@require_safe
def rehearse(request: HttpRequest, pk: int) -> HttpResponse:
    """`?video=` chooses among the link's videos."""
    link = access.fetch(request, Link, pk, Role.RESEARCHER)
    videos = {str(video.pk): video for video in rehearsal.videos_of(link)}
    if not videos:
        messages.error(request, "This link has no video that is ready to play yet.")
        return redirect("links:list", link.study_id)
    video = videos.get(request.GET.get("video", "")) or next(iter(videos.values()))
    return redirect(rehearsal.begin(link, video))


def next_viewer(request: HttpRequest, pk: int) -> HttpResponse:
    link = access.fetch(request, Link, pk, Role.RESEARCHER)
    if link.status != Link.Status.ACTIVE:
        messages.error(request, f"This link is {link.status}, so nobody can start at it.")
        return redirect("links:list", link.study_id)
    if request.method == "POST":
        return browsers.hand_over(request, link)
    return render(request, "live/hand_over.html", {"study": link.study, "link": link})
