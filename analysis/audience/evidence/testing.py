"""One lane under test: its own findings, what it shows in a given stretch, and its reliability."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from analysis.audience.evidence.leaving import Leaving
from analysis.audience.evidence.shifts import Shifted, Window
from analysis.audience.lane_kinds import RETENTION, LaneKind, Test
from analysis.audience.lane_values import (
    ONSET_S,
    SHORTEST_PART_S,
    SLOW_S,
    by_part,
    from_own_mean,
    part_starts_s,
)
from analysis.audience.lanes import LaneData
from analysis.audience.scan import MIN_LENGTH_S, MIN_VIEWERS
from analysis.audience.trust import split_half_reliability
from analysis.statistics import mean_present

if TYPE_CHECKING:
    from analysis.recordings.retention import Retention

# However unlikely it is, what fewer people did is no reason to change a video.
FEWEST_ACTING, SMALLEST_SHARE = 3, 0.03
LONGEST_REACTION_S = 20


@dataclass(frozen=True)
class Reliability:
    """`p_value` is of the viewers' sharing anything in time. What cannot be estimated is None."""

    lane: str
    title: str
    n: int | None
    reliability: float | None = None
    p_value: float | None = None


@dataclass(frozen=True)
class Size:
    """A stretch against the lane's usual level. `n_agree` of `n_viewers` did it, or went so."""

    effect: float
    n_agree: int
    n_viewers: int


class ViewerLane:
    def __init__(self, lane: LaneData) -> None:
        self.kind: LaneKind = lane.kind
        self.lane, self.n_viewers = lane, lane.n_viewers
        self.values = lane.values if lane.tested is None else lane.tested
        if self.kind.test is Test.LEAVING:
            self.staying = self.values
            self.values = np.diff(-self.staying, axis=1, prepend=-self.staying[:, :1])
        self.counts = self.kind.test in (Test.ACTS, Test.ANSWERS, Test.LEAVING)

    @property
    def can_find(self) -> bool:
        """A lane that could give no finding takes no share of the chance of a false one."""
        if self.n_viewers < MIN_VIEWERS or self.kind.test in (Test.NONE, Test.SUPPORT):
            return False
        return not self.counts or (self.values > 0).any(axis=1).sum() >= FEWEST_ACTING

    def search(self, alpha: float) -> list[Window]:
        half_s = self.values.shape[1] / 2
        match self.kind.test:
            case Test.LEAVING:
                found = self._leaving.search(alpha)
            case Test.REACTION:
                lengths_s: tuple[float, float] = (MIN_LENGTH_S, LONGEST_REACTION_S)
                found = self._shifted.search(lengths_s, alpha, counts=False, falls=True)
                return [each for each in found if self._is_own_reaction(each, found)]
            case test:
                acts = test is Test.ACTS
                lengths_s = (MIN_LENGTH_S if acts else SHORTEST_PART_S, half_s)
                found = self._shifted.search(lengths_s, alpha, counts=acts, falls=False)
        fewest = max(FEWEST_ACTING, SMALLEST_SHARE * self.n_viewers)
        return [w for w in found if self.size(w.start_s, w.end_s, w.sign).n_agree >= fewest]

    def at(self, start_s: int, end_s: int) -> tuple[int, float]:
        tested = self._leaving if self.kind.test is Test.LEAVING else self._shifted
        return tested.at(start_s, end_s)

    def size(self, start_s: int, end_s: int, sign: int) -> Size:
        if self.kind.test is Test.LEAVING:
            n_there = int((self.staying[:, start_s] == 1).sum())
            n_left = int(np.nansum(self.values[:, start_s + 1 : end_s + 1]))
            return Size(-n_left / max(n_there, 1), n_left, n_there)
        inside = mean_present(self.values[:, start_s:end_s], 1)
        outside = mean_present(np.delete(self.values, slice(start_s, end_s), axis=1), 1)
        agree = inside > 0 if self.counts else sign * (inside - outside) > 0
        effect = float(np.nan_to_num(mean_present(inside - outside, 0)))
        return Size(effect, int(agree.sum()), int(np.isfinite(inside).sum()))

    def can_tell(self, start_s: int, end_s: int, fewest: int) -> bool:
        enough = self.size(start_s, end_s, 1).n_viewers >= max(MIN_VIEWERS, fewest)
        has_rest = np.isfinite(np.delete(self.values, slice(start_s, end_s), axis=1)).any()
        return bool(enough and has_rest)

    def reliability(self) -> Reliability:
        kind, starts_s = self.kind, None
        if len(self.lane.lines) > 1:
            values = np.hstack([from_own_mean(line) for line in self.lane.lines.values()])
        elif kind.test in (Test.ANSWERS, Test.LEAVING):
            values, starts_s = by_part(self.values), part_starts_s(self.values.shape[1])
        else:
            values = self.lane.values
        figure = split_half_reliability(values)
        if figure is None:
            return Reliability(kind.key, kind.title, self.n_viewers)
        shifted = Shifted.of(values) if len(self.lane.lines) > 1 else self._shifted
        return Reliability(kind.key, kind.title, self.n_viewers, figure, shifted.p_shared(starts_s))

    def _is_own_reaction(self, window: Window, found: list[Window]) -> bool:
        """Taking away the slow level leaves marks: at both ends, and beside a strong reaction."""
        effects = {each: self.size(each.start_s, each.end_s, each.sign).effect for each in found}
        echoes = any(
            max(window.start_s - other.end_s, other.start_s - window.end_s) < SLOW_S / 2
            and window.sign * effects[other] < -2 * abs(effects[window])
            for other in found
        )
        return not echoes and window.start_s > ONSET_S and window.end_s < self.values.shape[1]

    @cached_property
    def _shifted(self) -> Shifted:
        if self.kind.test is Test.ANSWERS:
            # Minds wander more as any video goes on, which points to no place in this one.
            return Shifted.of(from_own_mean(self.values)).beyond_trend()
        return Shifted.of(self.values)

    @cached_property
    def _leaving(self) -> Leaving:
        return Leaving.of_viewers(self.staying)


class ImportedLane:
    """Retention, which has a curve but no viewers."""

    kind = RETENTION

    def __init__(self, retention: "Retention", n_seconds: int) -> None:
        self.retention, self._leaving = retention, Leaving.of_retention(retention, n_seconds)
        self.can_find = self._leaving.n_left > 0

    def search(self, alpha: float) -> list[Window]:
        return [
            each for each in self._leaving.search(alpha) if self._large(each.start_s, each.end_s)
        ]

    def at(self, start_s: int, end_s: int) -> tuple[int, float]:
        return self._leaving.at(start_s, end_s) if self._large(start_s, end_s) else (-1, 1.0)

    def size(self, start_s: int, end_s: int, sign: int) -> Size:
        shares = np.interp([start_s, end_s], self.retention.times_s, self.retention.shares)
        return Size(float(shares[1] - shares[0]), 0, 0)

    def can_tell(self, start_s: int, end_s: int, fewest: int) -> bool:
        times_s = self._leaving.times_s
        return bool(times_s[0] < start_s and end_s < times_s[-1])

    def reliability(self) -> Reliability:
        return Reliability(self.kind.key, self.kind.title, None)

    def _large(self, start_s: int, end_s: int) -> bool:
        return self.size(start_s, end_s, -1).effect <= -SMALLEST_SHARE
