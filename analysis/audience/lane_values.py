"""From what was stored of each viewer to what a lane averages. Arrays are (viewers, seconds)."""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.audience.ensemble import smooth
from analysis.statistics import divide, mean_present

QUICK_S, SLOW_S, CLIP_SD = 3, 41, 3
# Hearts speed up as any video starts, even in viewers who ignore it (docs/benchmarks.md).
ONSET_S = 15
OPENING_S, NEAR_END_S = 8, 3
MOST_PARTS, SHORTEST_PART_S = 12, 20


def as_it_is(values: Floats) -> Floats:
    return values


def quick_change(rates: Floats) -> Floats:
    """Each viewer's quick rises and falls, in units of their own spread.

    People differ in their level and in how much it swings, and neither is about the video.
    """
    change = smooth(rates, QUICK_S) - smooth(rates, SLOW_S)
    spread = np.sqrt(mean_present(change**2, 1))[:, None]
    return np.clip(divide(change, spread * (spread > 1e-6)), -CLIP_SD, CLIP_SD)


def quick_change_after_onset(rates: Floats) -> Floats:
    return quick_change(np.where(np.arange(rates.shape[1]) < ONSET_S, np.nan, rates))


def after_opening(acts: Floats) -> Floats:
    """People pause and switch tabs as any video starts, to find the volume or close another."""
    return np.where(np.arange(acts.shape[1]) < OPENING_S, np.nan, acts)


def without_restarts(replayed: Floats) -> Floats:
    """Going back to 0:00 replays the opening most, though nobody chose it."""
    return np.where(np.logical_and.accumulate(replayed == 1, axis=1), np.nan, replayed)


def jumped_to_end(skipped: Floats) -> Bools:
    """The seconds from a viewer's jump to the end, which is a way of leaving."""
    last = np.arange(skipped.shape[1]) >= skipped.shape[1] - NEAR_END_S
    tail = np.logical_and.accumulate(((skipped == 1) | last)[:, ::-1], axis=1)[:, ::-1]
    return tail & (tail & (skipped == 1)).any(axis=1, keepdims=True)


def without_jumps_to_end(skipped: Floats) -> Floats:
    return np.where(jumped_to_end(skipped), np.nan, skipped)


def from_own_mean(values: Floats) -> Floats:
    return values - mean_present(values, 1)[:, None]


def relative_to_own_mean(values: Floats) -> Floats:
    return divide(values, mean_present(values, 1)[:, None]) - 1


def part_starts_s(n_seconds: int) -> Ints:
    """Equal parts of the video, for evidence that is too sparse to speak of a second."""
    n_parts = min(max(n_seconds // SHORTEST_PART_S, 1), MOST_PARTS)
    return np.arange(n_parts) * n_seconds // n_parts


def by_part(values: Floats) -> Floats:
    """Every second of a part takes the viewer's mean in that part."""
    starts_s = part_starts_s(values.shape[1])
    totals = np.add.reduceat(np.nan_to_num(values), starts_s, axis=1)
    means = divide(totals, np.add.reduceat(np.isfinite(values), starts_s, axis=1, dtype=int))
    return np.repeat(means, np.diff(starts_s, append=values.shape[1]), axis=1)
