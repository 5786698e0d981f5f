from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.audience.comparison import (
    Audience,
    Comparison,
    Ranked,
    compare,
    differences,
    one_of,
    rank_videos,
)
from analysis.audience.evidence.weighing import kind_of
from analysis.audience.lane_kinds import RETENTION
from analysis.audience.scan import ALPHA
from analysis.audience.segments import viewer_means
from analysis.errors import InputError
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection, select, select_all
from attnweb.study.studies.models import Study
from attnweb.study.videos.cuts import cuts_of, old_and_new
from attnweb.study.videos.models import Video


@dataclass(frozen=True)
class Place:
    video: Video
    ranked: Ranked


def other_side(
    first: Selection, *, user: Any, other_video: int | None = None, other_group: str = ""
) -> Selection:
    """Another video's viewers, another group, or else everyone outside the first group."""
    if other_video not in (None, first.video.pk):
        video = first.video.study.videos.filter(pk=other_video).first()
        if video is None:
            raise InputError(f"{first.video.study} has no such video to compare with.")
        second = select(video, user=user, group=other_group, result=first.audience.curves.result)
        if second is None:
            raise InputError(f"{video} has no curve yet, so it cannot be compared.")
        return second
    if first.chosen is None or other_group == first.group:
        raise InputError("Choose another video, or two different groups.")
    return first.only(other_group) if other_group else first.everyone_else(first.chosen)


def other_cut(video: Video) -> Video | None:
    """The cut to compare with unless another is asked for: the one before, or else the next."""
    return video.previous_cut or video.next_cuts.first()


def in_order(one: Selection, other: Selection) -> tuple[Selection, Selection]:
    """The older video first. Two groups of one video stay as they are."""
    return (one, other) if old_and_new(one.video, other.video)[0] == one.video else (other, one)


def shared_lanes(first: Selection, second: Selection) -> dict[str, str]:
    """The titles of the lanes that both sides have, by key. The score's key is empty."""
    theirs = {lane.kind.key for lane in second.lanes}
    kinds = [lane.kind for lane in first.lanes if lane.kind.key in theirs]
    kinds += [RETENTION] * bool(first.retention and second.retention)
    score = {"": first.audience.measure.capitalize()} if first.enough and second.enough else {}
    return score | {kind.key: kind.title for kind in kinds}


def compare_selections(
    first: Selection, second: Selection, *, smooth_s: int = 1, lane: str = ""
) -> Comparison:
    """By the score unless a `lane` is named, or else by the lane that differs most clearly."""
    if lane or not (first.enough and second.enough):
        shared = shared_lanes(first, second)
        if lane and lane not in shared:
            raise InputError(f"The two sides do not both have the lane “{lane}”.")
        if not lane and shared:
            lane = min(shared, key=lambda key: _rank(first, second, key))
    found = _in_lane(first, second, lane, smooth_s)
    if first.video == second.video and first.chosen and second.chosen:
        found = replace(found, first_name=first.chosen.name, second_name=second.chosen.name)
    found = one_of(found, len(shared)) if lane else found
    return replace(found, measure=first.audience.measure, of_cuts=_are_cuts(first, second))


def clear_lanes(first: Selection, second: Selection) -> list[str]:
    """The keys of the lanes beside the score in which the whole video or a segment differs."""
    shared = shared_lanes(first, second)
    return [key for key in shared if key and _least_p(first, second, key) * len(shared) <= ALPHA]


def ranking_of(study: Study, *, user: Any) -> list[Place]:
    """The videos whose average the user may see, the most attentive first."""
    videos, audiences = [], []
    for selection in select_all(study, user=user):
        means = viewer_means(selection.scores)[:, None]
        if np.isfinite(means).sum() >= selection.fewest:
            videos.append(selection.video)
            audiences.append(
                Audience(selection.name, selection.codes, means, (), selection.previews)
            )
    return [Place(videos[each.index], each) for each in rank_videos(audiences)]


def _audience(selection: Selection, lane: str) -> Audience:
    name, segments = selection.name, [segment.span for segment in selection.video.segments.all()]
    if not lane:
        return Audience(name, selection.codes, selection.scores, segments, selection.previews)
    data = next(each for each in selection.lanes if each.kind.key == lane)
    codes = [session.participant.code for session in selection.viewers]
    return Audience(name, codes, data.values, segments, kind=data.kind)


def _in_lane(first: Selection, second: Selection, lane: str, smooth_s: int) -> Comparison:
    if lane == RETENTION.key:
        return _imported(first, second)
    found = compare(_audience(first, lane), _audience(second, lane), smooth_s=smooth_s)
    segments = {name: each.of_at_least(first.fewest) for name, each in found.segments.items()}
    return replace(found, overall=found.overall.of_at_least(first.fewest), segments=segments)


def _least_p(first: Selection, second: Selection, lane: str) -> float:
    """Of the segments and the whole video, or 1 if they say nothing."""
    if lane == RETENTION.key:
        return 1
    ours, theirs = _audience(first, lane), _audience(second, lane)
    overall, segments = differences(ours, theirs)
    is_centred = ours.kind and ours.kind.style == "change"
    tested = [*segments.values(), *[overall] * (not is_centred)]
    p_values = (each.of_at_least(first.fewest).p_value for each in tested)
    return min((p_value for p_value in p_values if not np.isnan(p_value)), default=1)


def _rank(first: Selection, second: Selection, lane: str) -> tuple[bool, float]:
    """Where nothing differs, a lane that says whether the video holds people comes first."""
    p_value = _least_p(first, second, lane)
    return p_value > ALPHA and not kind_of(lane).holds, p_value


def _are_cuts(first: Selection, second: Selection) -> bool:
    """Whether the second is a later cut of the first, and all of their viewers are compared."""
    cuts = cuts_of(first.video)
    is_later = second.video in cuts[cuts.index(first.video) + 1 :]
    return is_later and not (first.chosen or second.chosen)


def _imported(*sides: Selection) -> Comparison:
    """Two curves and their difference, with no interval, as neither has any viewers to count."""
    ours, theirs = (
        Audience(each.name, ["all"], audience_lanes(each)[-1].lines[RETENTION.line].mean[None])
        for each in sides
    )
    return replace(compare(ours, theirs), kind=RETENTION)
