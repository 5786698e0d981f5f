from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from analysis.audience.phrases import clock
from analysis.audience.remarks import Remark
from analysis.errors import InputError
from attnweb.answers.comments.models import LONGEST_TEXT, Comment
from attnweb.base.accounts.models import User
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.videos.models import LONGEST_S, Video

DOUBLE_CLICK = timedelta(seconds=10)
AUTHORS_OWN = ("text", "start_s", "end_s")


@transaction.atomic
def add_comment(
    *,
    video: Video,
    author: User,
    start_s: float,
    end_s: float | None = None,
    text: str = "",
    state: str = "",
) -> Comment:
    """The same comment sent twice in a row, as by a double click, is made once."""
    video.study.lock()
    mark = {"start_s": start_s, "end_s": end_s, "state": state}
    comment = Comment(video=video, author=author, text=_tidy(text), **mark)
    _check_words(comment)
    _check_times(comment)
    twins = video.comments.filter(**mark)
    if comment.text:  # A bare mark says nothing new, whoever marked the stretch and whenever.
        since = timezone.now() - DOUBLE_CLICK
        twins = twins.filter(author=author, text=comment.text, created_at__gt=since)
    if twin := twins.first():
        return twin
    comment.save()
    return comment


@transaction.atomic
def change_comment(comment: Comment, *, by: User, **fields: Any) -> Comment:
    """Any member changes the state. The words and the times are the author's."""
    comment.video.study.lock()
    current = Comment.objects.filter(pk=comment.pk).first()
    if current is None:
        raise InputError("This comment has just been deleted.")
    if "text" in fields:
        fields["text"] = _tidy(fields["text"])
    changed = {name for name, value in fields.items() if value != getattr(current, name)}
    if changed.intersection(AUTHORS_OWN):
        if current.author_id != by.pk:
            raise PermissionDenied("Only its author may edit a comment.")
        current.edited_at = timezone.now()
    for name in changed:
        setattr(current, name, fields[name])
    _check_words(current)
    if changed & {"start_s", "end_s"}:  # The video's length may have been changed since.
        _check_times(current)
    current.save()
    return current


def delete_comment(comment: Comment, *, by: User) -> None:
    if comment.author_id != by.pk and not access.has_role(by, comment.video.study, Role.OWNER):
        raise PermissionDenied("Only its author or the study's owner may delete a comment.")
    comment.delete()


def to_fix_count(video: Video) -> int:
    return video.comments.filter(state=Comment.State.TO_FIX).count()


def remarks_of(video: Video, *, named: bool = True) -> list[Remark]:
    """The comments as markers, reports and tables take them. Outsiders get them not `named`."""
    return [
        Remark(
            start_s=each.start_s,
            end_s=each.end_s,
            text=each.text,
            state=each.state,
            author=str(each.author or "") if named else "",
            written_at=each.created_at,
        )
        for each in video.comments.select_related("author")
    ]


def _tidy(text: str) -> str:
    return text.replace("\r\n", "\n").strip()


def _check_words(comment: Comment) -> None:
    if comment.state not in ("", *Comment.State.values):
        raise InputError("A comment's state is to_fix, done or empty.")
    if not (comment.text or comment.state):
        raise InputError("Write a comment, or mark it to fix.")
    if len(comment.text) > LONGEST_TEXT:
        raise InputError(f"A comment holds at most {LONGEST_TEXT} characters.")


def _check_times(comment: Comment) -> None:
    video, length_s = comment.video, comment.video.duration_s or LONGEST_S
    if not 0 <= comment.start_s < comment.until_s:
        raise InputError("A comment starts at 0:00 or later, and ends after it starts.")
    # A moment ends on a whole second, which may lie just past the video's end.
    if max(comment.start_s, comment.end_s or 0) > length_s + 1:
        raise InputError(f"That is after the end of {video}, which lasts {clock(length_s)}.")
