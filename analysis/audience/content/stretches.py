"""Unbroken stretches, and whether one is far longer than is usual in the rest of the video."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools
from analysis.samples import runs

LEAST_REST_S, LEAST_REST_SHARE = 15, 0.2
TIMES_USUAL, TIMES_MOST = 2.5, 2
# What the video does this often, and for this share of its length, is its habit.
ALIKE, HABIT_COUNT, HABIT_SHARE = 2 / 3, 3, 0.08


@dataclass(frozen=True)
class Stretch:
    start_s: float
    end_s: float

    @property
    def length_s(self) -> float:
        return self.end_s - self.start_s

    def shared_s(self, other: "Stretch") -> float:
        return max(0, min(self.end_s, other.end_s) - max(self.start_s, other.start_s))


def stretches_of(mask: Bools, rate_hz: float = 1) -> list[Stretch]:
    return [Stretch(*span_s) for span_s in (np.column_stack(runs(mask)) / rate_hz).tolist()]


def usual_s(stretches: Sequence[Stretch], beside: Stretch, duration_s: float) -> float | None:
    """The length of the stretch that the median second outside `beside` lies in, or 0 if in none.

    None if too little of the video is left to say.
    """
    rest_s = duration_s - beside.length_s
    if rest_s < LEAST_REST_S:
        return None
    covered_s = 0.0
    for each in sorted(stretches, key=lambda each: -each.length_s):
        covered_s += each.length_s - each.shared_s(beside)
        if covered_s > rest_s / 2:
            return each.length_s
    return 0.0


def unusually_long(
    stretches: Sequence[Stretch], duration_s: float, *, least_s: float
) -> list[Stretch]:
    long = (each for each in stretches if each.length_s >= least_s)
    return [each for each in long if _stands_out(each, stretches, duration_s)]


def _stands_out(stretch: Stretch, every: Sequence[Stretch], duration_s: float) -> bool:
    others_s = np.array([each.length_s for each in every if each is not stretch])
    alike_s = others_s[others_s >= ALIKE * stretch.length_s]
    if len(alike_s) >= HABIT_COUNT and alike_s.sum() >= HABIT_SHARE * duration_s:
        return False
    if len(others_s) >= 5 and stretch.length_s < TIMES_MOST * np.percentile(others_s, 75):
        return False
    usual = usual_s(every, stretch, duration_s)
    has_rest = stretch.length_s <= (1 - LEAST_REST_SHARE) * duration_s
    return usual is not None and has_rest and stretch.length_s >= TIMES_USUAL * usual
