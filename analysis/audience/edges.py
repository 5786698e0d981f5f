"""Where the curve's rises and falls begin and end. Whether they are real is for `scan` to say."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.ensemble import running_totals
from analysis.audience.scan import MIN_LENGTH_S
from analysis.statistics import mean_present

# The price of a step, in units of the noise's variance. It is low because a needless step
# is merged away afterwards, while a missed one misplaces an edge.
STEP_PRICE = 4.0
NOISE_WINDOW_S = 8


@dataclass(frozen=True)
class Stretch:
    start_s: int
    end_s: int
    sign: int


def fit_steps(centred: Floats, weights: Floats) -> Floats:
    """The staircase nearest to the mean of `centred`, with each second weighted as given.

    This is optimal partitioning (Jackson et al., 2005, IEEE Signal Processing Letters 12:105-108).
    """
    curve = np.nan_to_num(mean_present(centred, 0))
    sums, sizes = running_totals(curve * weights), running_totals(weights + 1e-9)
    price = STEP_PRICE * noise_variance(centred - curve, NOISE_WINDOW_S) + 1e-9
    costs = np.full(len(curve) + 1, np.inf)
    costs[0] = 0
    previous = np.zeros(len(curve) + 1, dtype=int)
    for end in range(MIN_LENGTH_S, len(curve) + 1):
        starts = slice(0, end - MIN_LENGTH_S + 1)
        options = costs[starts] - (sums[end] - sums[starts]) ** 2 / (sizes[end] - sizes[starts])
        previous[end] = options.argmin()
        costs[end] = options[previous[end]] + price
    steps, end = np.zeros(len(curve)), len(curve)
    while end:
        start = int(previous[end])
        steps[start:end] = (sums[end] - sums[start]) / (sizes[end] - sizes[start])
        end = start
    return steps


def stretches(steps: Floats, taken: Bools) -> Iterator[Stretch]:
    """Candidate peaks and dips, tallest first. The caller marks those it keeps in `taken`."""
    firsts = np.flatnonzero(np.diff(steps, prepend=np.nan) != 0)
    for first in firsts[np.argsort(-abs(steps[firsts]), kind="stable")]:
        sign = 1 if steps[first] > 0 else -1
        if not taken[first] and (span := _grow(sign * steps, int(first), taken)):
            yield Stretch(*span, sign)


def _grow(heights: Floats, seed: int, taken: Bools) -> tuple[int, int] | None:
    """Widen from `seed` to where the curve is halfway down to the ground around it.

    Crossing the video's level would be a poor edge: a level near the top cuts one block in two, and
    one near the ground lets a faint tail run on.
    """
    cut = heights[seed] / 2
    for _ in range(4):
        if heights[seed] <= cut or not (heights <= cut).any():
            return None
        start, end = _run_around((heights > cut) & ~taken, seed)
        # The median, so that a dip elsewhere does not lower the ground around a peak.
        cut = (heights[start:end].mean() + np.median(heights[heights <= cut])) / 2
    beside = [second for second in (start - 1, end) if 0 <= second < len(heights)]
    is_tail = any(taken[second] and heights[second] > 0 for second in beside)
    return None if is_tail else (start, end)


def _run_around(inside: Bools, second: int) -> tuple[int, int]:
    outside = np.concatenate([[-1], np.flatnonzero(~inside), [len(inside)]])
    after = np.searchsorted(outside, second)
    return int(outside[after - 1]) + 1, int(outside[after])


def noise_variance(residuals: Floats, window_s: int) -> float:
    """One viewer's variance per second, scaled up for its autocorrelation over `window_s`."""
    width_s = min(window_s, residuals.shape[1] // 2)
    totals = running_totals(np.nan_to_num(residuals))
    sums = totals[:, width_s:] - totals[:, :-width_s]
    return float(np.mean(sums**2) / width_s / np.mean(~np.isnan(residuals)))
