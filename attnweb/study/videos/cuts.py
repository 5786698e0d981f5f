"""A video's cuts: those that `previous_cut` ties together, from the oldest to the newest."""

import re
from collections.abc import Iterable
from itertools import count

from analysis.errors import InputError
from attnweb.study.videos.models import Video

NUMBERED = re.compile(r" \(cut \d+\)$")


def families(videos: Iterable[Video]) -> list[list[Video]]:
    """Each video among its cuts. A cut follows the one it was made from, and else its upload."""
    waiting = {video.pk: video for video in sorted(videos, key=lambda video: video.pk)}
    family_of: dict[int | None, list[Video]] = {}
    found: list[list[Video]] = []
    while waiting:
        video = next(each for each in waiting.values() if each.previous_cut_id not in waiting)
        if not (family := family_of.get(video.previous_cut_id, [])):
            found.append(family)
        family.append(waiting.pop(video.pk))
        family_of[video.pk] = family
    return found


def cuts_of(video: Video) -> list[Video]:
    """Cut 1, cut 2 and so on, with this video among them."""
    videos = Video.objects.filter(study_id=video.study_id)
    return next((family for family in families(videos) if video in family), [video])


def old_and_new(one: Video, other: Video) -> tuple[Video, Video]:
    """In their family's order, or else in that of their upload."""
    cuts = cuts_of(one)
    is_older = cuts.index(one) <= cuts.index(other) if other in cuts else one.pk < other.pk
    return (one, other) if is_older else (other, one)


def name_after(previous: Video) -> str:
    """Such as "Fire safety (cut 2)", and unused in the study."""
    stem = NUMBERED.sub("", previous.name)[:185]
    taken = set(previous.study.videos.values_list("name", flat=True))
    names = (f"{stem} (cut {number})" for number in count(len(cuts_of(previous)) + 1))
    return next(name for name in names if name not in taken)


def check_previous(video: Video) -> None:
    if (earlier := video.previous_cut_id) is None:
        return
    before = dict(video.study.videos.values_list("pk", "previous_cut"))
    if earlier not in before:
        raise InputError(f"{video} can only be a new cut of a video in the same study.")
    if earlier == video.pk:
        raise InputError(f"{video} cannot be a new cut of itself.")
    while earlier := before[earlier]:
        if earlier == video.pk:
            raise InputError(f"{video.previous_cut} is already a later cut of {video}.")


def close_gap(video: Video) -> None:
    """Keeps the other cuts together when this one goes."""
    later = Video.objects.filter(previous_cut=video)
    heir = Video.objects.filter(next_cuts=video).first() or later.first()
    if heir:
        later.exclude(pk=heir.pk).update(previous_cut=heir)
