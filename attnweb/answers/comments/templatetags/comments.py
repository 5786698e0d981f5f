from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone

from analysis.audience.remarks import DONE, TO_FIX, lies_on, span_text
from attnweb.answers.comments.models import LONGEST_TEXT, Comment
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.videos.models import Video

register = template.Library()
AGES = ((86400, "d"), (3600, "h"), (60, "min"))


@register.inclusion_tag("comments/on_moment.html", takes_context=True)
def comment_on(context: Any, video: Video, moment: Mapping[str, Any]) -> dict[str, Any]:
    """A moment's comments, and a form to add one."""
    shared, span = _shared(context, video), (moment["start_s"], moment["end_s"])
    own = [each for each in shared["comments"] if lies_on(each.start_s, each.end_s, span)]
    states = {each.state for each in own}
    return shared | {
        "comments": own,
        "state": next((state for state in (TO_FIX, DONE) if state in states), ""),
        "n_written": sum(bool(each.text) for each in own),
        "start_s": int(span[0]),
        "end_s": int(span[1]),
        "when": span_text(*span),
    }


@register.inclusion_tag("comments/list.html", takes_context=True)
def fix_list(context: Any, video: Video) -> dict[str, Any]:
    """Every comment, what is to fix first, and a form for the player's present time."""
    shared, before = _shared(context, video), video.previous_cut
    comments = shared["comments"]
    earlier = list(before.comments.exclude(state="").select_related("author")) if before else []
    return shared | {
        "open": [each for state in (TO_FIX, "") for each in comments if each.state == state],
        "done": [each for each in comments if each.state == DONE],
        "n_to_fix": sum(each.state == TO_FIX for each in comments),
        "earlier": earlier,
        "n_earlier_open": sum(each.state == TO_FIX for each in earlier),
        **{name: context.get(name) for name in ("typed", "editing", "refused")},
    }


@register.filter
def when(comment: Comment) -> str:
    return span_text(comment.start_s, comment.end_s)


@register.filter
def age(time: datetime) -> str:
    """Such as `5min` or `3d`, and the date after a week."""
    age_s = int((timezone.now() - time).total_seconds())
    if age_s >= 7 * 86400:
        return f"{time:%Y-%m-%d}"
    return next((f"{age_s // unit_s}{unit}" for unit_s, unit in AGES if age_s >= unit_s), "now")


def _shared(context: Any, video: Video) -> dict[str, Any]:
    """Read once for a page, however many moments it lists. The first tag links the CSS and JS."""
    request = context["request"]
    known = vars(request).setdefault("comments_shown", {})
    is_first = not known
    if video.pk not in known:
        known[video.pk] = {
            "request": request,
            "video": video,
            "comments": list(video.comments.select_related("author")),
            "is_owner": access.has_role(request.user, video.study, Role.OWNER),
            "longest": LONGEST_TEXT,
            "back": request.get_full_path()
            if request.method == "GET"
            else request.POST.get("next"),
        }
    return known[video.pk] | {"is_first": is_first}
