"""Proposing a place in a new cut for each segment of the old one, and saving those accepted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db import transaction

from analysis.audience.comparison import name_key
from analysis.audience.cuts.aligning import Alignment
from analysis.audience.cuts.spans import find_span
from analysis.errors import InputError
from attnweb.answers.comparisons import landmarks
from attnweb.answers.comparisons.aligning import alignment_of, request_alignment
from attnweb.study.videos.models import Segment, Video
from attnweb.study.videos.services import save_segment

NO_MATCH = "none"
WORKING, READY, FAILED = "working", "ready", "failed"


@dataclass(frozen=True)
class Match:
    """A span of the old cut and its place in the new. `saved` is the new cut's own segment."""

    name: str
    old_start_s: float
    old_end_s: float
    start_s: float | None = None
    end_s: float | None = None
    change: str = NO_MATCH
    saved: Segment | None = None


@dataclass(frozen=True)
class Proposal:
    """Unless `drawn`, the old cut has no named segments, and the spans are its dips and scenes."""

    previous_cut: Video
    status: str
    matches: list[Match]
    drawn: bool
    related: bool


def earlier_cut(video: Video) -> Video:
    if video.previous_cut is None:
        raise InputError(f"{video} is not a new cut of another video.")
    return video.previous_cut


def propose(video: Video, *, user: Any) -> Proposal:
    """Queues the alignment if there is none for the two cuts as they are now."""
    old = earlier_cut(video)
    alignment = alignment_of(old, video)
    status = READY if alignment else WORKING if request_alignment(old, video) else FAILED
    drawn = [each.span for each in _named(old)]
    spans = drawn or landmarks.dips_and_scenes(old, user)
    namesakes = _namesakes(video, [span.name for span in spans])
    matches = [
        _placed(Match(span.name, span.start_s, span.end_s, saved=saved), alignment, video)
        for span, saved in zip(spans, namesakes, strict=True)
    ]
    return Proposal(old, status, matches, bool(drawn), bool(alignment and alignment.related))


@transaction.atomic
def accept_all(video: Video, *, user: Any) -> list[Segment]:
    """Leaves alone the segments that the new cut has already."""
    video.study.lock()
    proposal = propose(video, user=user)
    if proposal.status == WORKING:
        raise InputError("The two cuts are still being matched. Try again in a moment.")
    return accept(video, [each for each in proposal.matches if each.end_s and not each.saved])


@transaction.atomic
def accept(video: Video, matches: Sequence[Match]) -> list[Segment]:
    """Gives both cuts a segment of each name. Labels train the model, so they are not copied."""
    video.study.lock()
    old = earlier_cut(video)
    pairs = {_in_old_cut(old, match): match for match in matches}
    named = _named(old)
    namesakes = dict(zip(named, _namesakes(video, [each.name for each in named]), strict=True))
    return [
        _save(namesakes[ours] or Segment(video=video), match.name, match.start_s, match.end_s)
        for ours, match in pairs.items()
    ]


def awaits_matching(old: Video, new: Video, *, user: Any) -> bool:
    """Whether the cuts share no segment yet, and the old one has something to look for."""
    return not shared_names(old, new) and bool(_named(old) or landmarks.dips_and_scenes(old, user))


def shared_names(old: Video, new: Video) -> set[str]:
    ours, theirs = ({name_key(each.name) for each in _named(video)} for video in (old, new))
    return ours & theirs


def _in_old_cut(old: Video, match: Match) -> Segment:
    if same := [each for each in _named(old) if name_key(each.name) == name_key(match.name)]:
        return min(same, key=lambda each: abs(each.start_s - match.old_start_s))
    return _save(Segment(video=old), match.name, match.old_start_s, match.old_end_s)


def _save(segment: Segment, name: str, start_s: float | None, end_s: float | None) -> Segment:
    if start_s is None or end_s is None:
        raise InputError(f"“{name}” needs a start and an end in the new cut.")
    try:
        return save_segment(segment, name=name, start_s=start_s, end_s=end_s)
    except InputError as error:
        raise InputError(f"“{name}”: {error}") from error


def _placed(match: Match, alignment: Alignment | None, video: Video) -> Match:
    found = alignment and find_span(alignment, match.old_start_s, match.old_end_s)
    if not found:
        return match
    end_s = min(found.end_s, video.known_duration_s())
    return replace(match, start_s=found.start_s, end_s=end_s, change=found.change)


def _named(video: Video) -> list[Segment]:
    return [each for each in video.segments.all() if name_key(each.name)]


def _namesakes(video: Video, names: Sequence[str]) -> list[Segment | None]:
    """The video's segment of each name. Those that share a name are paired in order."""
    waiting: dict[str, list[Segment]] = {}
    for segment in _named(video):
        waiting.setdefault(name_key(segment.name), []).append(segment)
    queues = {key: iter(segments) for key, segments in waiting.items()}
    return [next(queues.get(name_key(name), iter(())), None) for name in names]
