"""A test of every stretch of a video at once, with the family-wise error controlled.

Whole traces have their signs flipped at random, which keeps each one's autocorrelation and gaps,
and the largest statistic anywhere in the video is the yardstick (Nichols and Holmes, 2002,
Human Brain Mapping 15:1-25).
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.audience.ensemble import running_totals
from analysis.statistics import mean_present

ALPHA = 0.05
# Five viewers have 16 patterns of signs, so their p-value could not fall below 1/16.
MIN_VIEWERS = 6
MIN_LENGTH_S = 4
N_FLIPS = 2048
# Real viewers never share exactly nothing, and nobody re-cuts a video for two points.
MARGIN = 0.02


@dataclass(frozen=True, eq=False)
class Scan:
    """Each window's evidence of lying above and below the level by more than a margin.

    `null_maxima` has the largest statistic anywhere in the video under each flip.
    """

    starts_s: Ints
    ends_s: Ints
    above: Floats
    below: Floats
    null_maxima: Floats

    def p_value(self, start_s: int, end_s: int, sign: int) -> float:
        """The corrected p-value of the strongest window inside a span, in one direction."""
        inside = (self.starts_s >= start_s) & (self.ends_s <= end_s)
        strongest = np.max((self.above if sign > 0 else self.below)[inside], initial=0.0)
        # This absorbs rounding, so that the unflipped data always count themselves.
        return float(np.mean(self.null_maxima >= strongest - 1e-4))


def in_fixed_order(scores: Floats) -> Floats:
    """The viewers who have any score, in an order that depends on their scores alone."""
    rows = scores[~np.isnan(scores).all(axis=1)]
    means = mean_present(rows, 1)
    keys = [(mean, np.nan_to_num(row).tobytes()) for mean, row in zip(means, rows, strict=True)]
    return rows[sorted(range(len(rows)), key=keys.__getitem__)]


def deviations(scores: Floats) -> Floats:
    """Take away each viewer's own level, leaving a curve whose mean is zero.

    A viewer's level is judged against the audience on the seconds that they saw. Otherwise one who
    left after a dull opening would seem to have found it average.
    """
    centred = scores - mean_present(scores, 1)[:, None]
    for _ in range(5):
        curve = mean_present(centred, 0)
        centred -= mean_present(centred - curve + mean_present(curve, 0), 1)[:, None]
    return centred


def scan(centred: Floats, margin: float = MARGIN) -> Scan:
    """Test windows of every length in `centred` (viewers, seconds), as `deviations` gives it."""
    totals = running_totals(np.nan_to_num(centred))
    counts = running_totals(~np.isnan(centred) * 1.0)
    flips = _flips(len(centred))
    null_maxima = np.zeros(len(flips))
    found = []
    for starts_s, width_s in _windows(centred.shape[1]):
        ends_s = starts_s + width_s
        shares = (counts[:, ends_s] - counts[:, starts_s]) / width_s
        sums = totals[:, ends_s] - totals[:, starts_s]
        terms = _standardise(sums, shares)
        null_maxima = np.maximum(null_maxima, abs(flips @ terms.astype(np.float32)).max(axis=1))
        # The margin may only take evidence away, so that the flips still bound the error.
        z, excess = terms.sum(axis=0), margin * width_s
        above = np.minimum(z, _standardise(sums, shares, excess).sum(axis=0))
        below = np.minimum(-z, _standardise(-sums, shares, excess).sum(axis=0))
        found.append((starts_s, ends_s, above, below))
    starts, ends, above, below = (np.concatenate(column) for column in zip(*found, strict=True))
    return Scan(starts, ends, above, below, null_maxima)


def _windows(n_seconds: int) -> list[tuple[Ints, int]]:
    """Widths grow by a third, and windows of one width overlap by about five sixths."""
    windows = []
    width_s = MIN_LENGTH_S
    while width_s < n_seconds:
        last_s = n_seconds - width_s
        windows.append((np.append(np.arange(0, last_s, max(1, width_s // 6)), last_s), width_s))
        width_s += width_s // 3
    return windows


def _standardise(sums: Floats, shares: Floats, margin: float = 0) -> Floats:
    """Scale each window's sums, less `margin`, so that their total has at most unit null variance.

    Scores pile up near 0 or 1. A window in which nobody happens to stray from the pile looks
    unanimous, so no window is believed to vary less than is usual for its width.
    """
    testable = np.count_nonzero(shares >= 0.5, axis=0) >= MIN_VIEWERS
    if not testable.any():
        return np.zeros_like(sums)
    weights, excess = (shares**2).sum(axis=0), sums - margin * shares
    usual = np.median((sums**2).sum(axis=0)[testable] / weights[testable])
    variance = np.maximum((excess**2).sum(axis=0), usual * weights)
    return excess * testable / np.sqrt(variance + 1e-12)


def _flips(n_viewers: int) -> Floats:
    """Every pattern of signs if they are few, or else a seeded sample. The first flips nobody."""
    if 2 ** (n_viewers - 1) <= N_FLIPS:
        bits = np.arange(2 ** (n_viewers - 1))[:, None] >> np.arange(n_viewers) & 1
    else:
        bits = np.random.default_rng(0).integers(0, 2, (N_FLIPS, n_viewers))
        bits[0] = 0
    return (1 - 2 * bits).astype(np.float32)
