"""Which moment of a recording belongs to which second of a video."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Floats


@dataclass(frozen=True)
class Span:
    start_s: float
    end_s: float

    def shifted(self, by_s: float) -> "Span":
        return Span(self.start_s + by_s, self.end_s + by_s)


@dataclass(frozen=True)
class Blocks(Span):
    """Several spans of one calibration state. Read as a plain span, it is the first of them."""

    later: tuple[Span, ...]

    def shifted(self, by_s: float) -> "Blocks":
        later = tuple(span.shifted(by_s) for span in self.later)
        return Blocks(self.start_s + by_s, self.end_s + by_s, later)


def as_blocks(spans: Iterable[Span]) -> Span | None:
    """A state's spans as the one value that `low` and `high` take, in time order."""
    ordered = sorted(spans, key=lambda span: span.start_s)
    if len(ordered) < 2:
        return ordered[0] if ordered else None
    return Blocks(ordered[0].start_s, ordered[0].end_s, tuple(ordered[1:]))


def blocks_of(state: Span | None) -> tuple[Span, ...]:
    """The reverse of `as_blocks`."""
    if isinstance(state, Blocks):
        return (Span(state.start_s, state.end_s), *state.later)
    return (state,) if state else ()


@dataclass(frozen=True)
class Segment:
    """A named, perhaps labelled, stretch of a video."""

    start_s: float
    end_s: float
    name: str = ""
    label: str = ""


@dataclass(frozen=True)
class Play:
    """One unbroken stretch of playback at normal speed."""

    recording_start_s: float
    video_start_s: float
    video_end_s: float

    @property
    def offset_s(self) -> float:
        """The recording's time less the video's."""
        return self.recording_start_s - self.video_start_s

    def shifted(self, by_s: float) -> "Play":
        return Play(self.recording_start_s + by_s, self.video_start_s, self.video_end_s)


def whole_seconds(duration_s: float) -> int:
    """The number of scored seconds in a video. A last part-second counts if it is half or more."""
    return max(1, math.floor(duration_s + 0.5))


@dataclass(frozen=True)
class Timeline:
    """How a video of `duration_s` was played. Plays are in the order in which they happened."""

    duration_s: float
    plays: tuple[Play, ...]

    @classmethod
    def from_offset(cls, video_start_s: float, duration_s: float) -> Self:
        """The video played straight through, starting `video_start_s` into the recording."""
        return cls(duration_s, (Play(video_start_s, 0.0, duration_s),))

    @property
    def n_seconds(self) -> int:
        return whole_seconds(self.duration_s)

    def to_recording_s(self, video_s: Floats) -> Floats:
        """When each video time was first on screen, on the recording's clock; NaN if never."""
        times_s = np.full(np.shape(video_s), np.nan)
        for play in reversed(self.plays):
            shown = (video_s >= play.video_start_s) & (video_s <= play.video_end_s)
            times_s[shown] = video_s[shown] - play.video_start_s + play.recording_start_s
        return times_s

    def to_video_s(self, recording_s: Floats) -> Floats:
        """The video time on screen at each recording time; NaN while nothing was playing."""
        times_s = np.full(np.shape(recording_s), np.nan)
        for play in self.plays:
            video_s = recording_s - play.recording_start_s + play.video_start_s
            playing = (video_s >= play.video_start_s) & (video_s < play.video_end_s)
            times_s[playing] = video_s[playing]
        return times_s

    def second_centres_s(self) -> Floats:
        """The recording time of the middle of each video second, shape (n_seconds,)."""
        return self.to_recording_s(np.arange(self.n_seconds) + 0.5)
