from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analysis.audience import comparison_words as words
from analysis.errors import InputError
from attnweb.answers.comparisons import services, sides
from attnweb.answers.comparisons.forms import SidesForm
from attnweb.answers.comparisons.matching import awaits_matching
from attnweb.answers.comparisons.new_cuts import question_notes
from attnweb.base.core.forms import errors_on
from attnweb.collect.links.inviting import active_links
from attnweb.scoring.results.selection import Selection, select
from attnweb.study.studies import access
from attnweb.study.videos.cuts import old_and_new
from attnweb.study.videos.models import Video


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    video = access.fetch(request, Video, pk)
    everyone, form = select(video, user=request.user), SidesForm(request.GET)
    context = {
        "study": video.study,
        "video": video,
        "form": form,
        "everyone": everyone if everyone and everyone.has_answer else None,
        "others": video.study.videos.exclude(pk=pk),
    }
    if form.is_valid():
        with errors_on(form):
            context |= _asked(request, video, everyone, **form.cleaned_data)
    return render(request, "comparisons/compare.html", context)


def _asked(
    request: HttpRequest, video: Video, everyone: Selection | None, lane: str, **asked: Any
) -> dict[str, Any]:
    asked = {name: value for name, value in asked.items() if value}
    if not asked and (cut := services.other_cut(video)):
        asked = {"other_video": cut.pk}
    if not asked:
        return {}
    context = {"asked": asked, "sides_query": urlencode(asked)}
    other = video.study.videos.exclude(pk=video.pk).filter(pk=asked.get("other_video", 0)).first()
    if other and len(asked) == 1:
        return context | _videos(request, *old_and_new(video, other), lane)
    if everyone is None:
        raise InputError(f"{video} has no curve yet, so it cannot be compared.")
    named = {name: value for name, value in asked.items() if name != "group"}
    first = everyone.only(asked.get("group", ""))
    second = services.other_side(first, user=request.user, **named)
    return context | _compared(*services.in_order(first, second), lane)


def _videos(request: HttpRequest, old: Video, new: Video, lane: str) -> dict[str, Any]:
    """Their comparison, or else both players and the next step towards one."""
    first, second = (select(each, user=request.user) for each in (old, new))
    follows = new.previous_cut == old
    context = {"old": old, "new": new, "follows": follows, "sides": sides.players(old, new)}
    context["question_notes"] = question_notes(old, new) if follows else []
    context["must_match"] = follows and awaits_matching(old, new, user=request.user)
    if first and second and first.has_answer and second.has_answer:
        return context | _compared(first, second, lane)
    ready = {
        key: each for key, each in (("old", first), ("new", second)) if each and each.has_answer
    }
    lacking = old if "new" in ready else new
    return context | {
        "lacking": lacking,
        "has_begun": lacking.sessions.exists(),
        "is_invited": active_links(lacking.study).filter(videos=lacking).exists(),
        "drawing": next((sides.lone_drawing(*pair) for pair in ready.items()), None),
    }


def _compared(first: Selection, second: Selection, lane: str) -> dict[str, Any]:
    found = services.compare_selections(first, second, smooth_s=sides.SMOOTH_S, lane=lane)
    old, new, shown = first.video, second.video, found.kind.key if found.kind else ""
    lanes, clear = services.shared_lanes(first, second), services.clear_lanes(first, second)
    # Downloads are asked of the older video, so that they read as the page does.
    query = {"other_video": new != old and new.pk, "group": first.group, "lane": shown}
    query["other_group"] = second.basis == second.group and second.group
    return {
        "comparison": found,
        "old": old,
        "new": new,
        "sides": sides.players(old, new),
        "drawing": sides.drawing_of(found),
        "headline": words.headline(found) if lanes else [words.NO_SHARED_LANE],
        "direction": words.direction(found),
        "description": words.describe_comparison(found),
        "rows": sides.segment_rows(found, old, new),
        "unpaired": sides.unpaired(old, new),
        "lanes": lanes,
        "lane": shown,
        "also_clear": [(key, lanes[key]) for key in clear if key != shown],
        "notes": {} if found.kind else dict.fromkeys(first.notes() + second.notes()),
        "query": urlencode({name: value for name, value in query.items() if value}),
    }
