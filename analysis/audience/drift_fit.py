"""Tell the slow drift in an audience's curve from the stretches that stand out of it.

Both are fitted at once, and each pays for what it adds. Otherwise a dip would tilt the drift, and
a drift would be cut into steps.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats
from analysis.audience.drift_shapes import Shape, plain_shapes, squashed_shapes
from analysis.audience.edges import noise_variance
from analysis.audience.scan import MIN_LENGTH_S
from analysis.statistics import mean_present

# In units of the noise's variance. A stretch costs more because it may be put anywhere.
PARAMETER_PRICE = 2.5
STRETCH_PRICE = 8.0
# A stretch that touches an end has one edge, and is much like a drift. A curve that mostly keeps
# to a flat ground, and returns to it, is not.
END_PRICE = 3.0
RETURN_DISCOUNT = 3.0
NOISE_WINDOW_S = 24
# How blurred edges may be: a strong response is sharp, and the smoother rounds a weak one.
EDGES_S = (0.4, 1.2)
# Differences from second to second are believed only in part.
EDGE_TRUST = 0.5
# No shape is exact. Without this allowance, as shares of the curve's range and of its jumps, a
# large audience would buy any drift or stretch that patched another's small errors.
LEVEL_MISFIT = 0.03
JUMP_MISFIT = 0.25
# Scores only flatten against their limits in a drift of at least this size.
SQUASHED_FROM = 0.15
MOST_BINS = 150
MOST_ROUNDS = 4

Spans = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class DriftFit:
    """`curve` is the drift by second, and `stretches` (n, seconds) the shapes kept out of it."""

    curve: Floats
    stretches: Floats
    settling_s: float | None = None


@dataclass(frozen=True, eq=False)
class _Bins:
    """The audience's curve, coarser where the video is long.

    `x @ whitening` has noise of about unit variance, independent from one value to the next.
    """

    edges_s: Floats
    times_s: Floats
    curve: Floats
    whitening: Floats
    edge_s: float = EDGES_S[0]

    @cached_property
    def steps(self) -> Floats:
        """For each edge, the curve that is 1 before it and 0 after."""
        steps = (1 + np.tanh((self.edges_s[:, None] - self.times_s) / (2 * self.edge_s))) / 2
        steps[0], steps[-1] = 0, 1
        return steps

    @cached_property
    def box_squares(self) -> Floats:
        """The whitened sum of squares of a stretch, by its last and first edge."""
        gram = (white := self.steps @ self.whitening) @ white.T
        squares = np.diag(gram)[:, None] + np.diag(gram) - 2 * gram
        return np.where(self.edges_s[:, None] - self.edges_s >= MIN_LENGTH_S, squares, np.inf)


@dataclass(frozen=True, eq=False)
class _Trial:
    cost: float
    shape: Shape
    stretches: Floats
    ground: Floats


def fit_drift(centred: Floats) -> DriftFit:
    """The drift in `centred` (viewers, seconds), which is zero unless it earns its place."""
    seen = np.flatnonzero(~np.isnan(centred).all(axis=0))
    bins = _binned(centred[:, seen[0] : seen[-1] + 1])
    best = _search(bins)
    times_s = np.clip(np.arange(centred.shape[1]), seen[0], seen[-1]) - seen[0] + 0.5
    curve = best.shape.at(times_s)
    stretches = np.reshape(
        [np.interp(times_s, bins.times_s, each) for each in best.stretches], (-1, len(curve))
    )
    return DriftFit(curve - curve[seen].mean(), stretches, best.shape.settling_s)


def without_drift(centred: Floats, drift: Floats) -> Floats:
    """Take `drift` from each viewer, at the size that it has for them."""
    if not drift.any():
        return centred
    return centred - drift - _along(centred - mean_present(centred, 0), drift)


def _along(rows: Floats, shape: Floats) -> Floats:
    """The part of each row that follows `shape`, on the seconds that the row has."""
    own = np.where(np.isnan(rows), np.nan, shape)
    own -= mean_present(own, 1)[:, None]
    sizes = np.nansum(rows * own, axis=1) / (np.nansum(own**2, axis=1) + 1e-9)
    return sizes[:, None] * own


def _binned(centred: Floats) -> _Bins:
    n_seconds = centred.shape[1]
    starts = [0]
    # Settling is quick, so the first bins stay narrow.
    while (start := starts[-1] + 1 + min(starts[-1] // 20, n_seconds // MOST_BINS)) < n_seconds:
        starts.append(start)
    seconds, counts = np.arange(n_seconds) + 0.5, (~np.isnan(centred)).sum(axis=0)
    sizes = np.add.reduceat(counts, starts)
    edges_s, kept = np.array([*starts, n_seconds], dtype=float), sizes > 0
    times_s, curve = (
        np.add.reduceat(totals, starts)[kept] / sizes[kept]
        for totals in (seconds * counts, np.nansum(centred, axis=0))
    )
    own = centred - mean_present(centred, 0)
    own -= _along(own, seconds)
    viewers = (sizes / np.diff(edges_s))[kept]
    differences = np.diff(np.eye(len(curve)))
    precision = np.diag(sizes[kept] / viewers / _level_noise(own, viewers, curve))
    precision += (differences / _jump_noise(own, viewers, curve, times_s)) @ differences.T
    return _Bins(edges_s[np.append(kept, True)], times_s, curve, np.linalg.cholesky(precision))


def _level_noise(own: Floats, viewers: Floats, curve: Floats) -> Floats:
    """The variance of one second of the curve, scaled up for its autocorrelation."""
    window_s = min(NOISE_WINDOW_S, own.shape[1] // 4)
    misfit = window_s * (LEVEL_MISFIT * np.ptp(curve)) ** 2
    return noise_variance(own, window_s) / viewers + misfit + 1e-8


def _jump_noise(own: Floats, viewers: Floats, curve: Floats, times_s: Floats) -> Floats:
    """The variance from one bin to the next. Noise wanders, so a shared jump says a lot."""
    by_lag = [mean_present((own[:, n:] - own[:, :-n]).ravel() ** 2, 0) / n for n in (1, 4, 7)]
    wander = np.nan_to_num(np.fmax.reduce(by_lag), nan=1.0) * np.diff(times_s)
    fewer = np.minimum(viewers[1:], viewers[:-1])
    turnover = np.nanvar(own) * abs(np.diff(viewers)) / fewer
    nearby = sliding_window_view(np.pad(abs(np.diff(curve)), 2), 5).max(axis=1)
    return (wander + turnover) / fewer / EDGE_TRUST + (JUMP_MISFIT * nearby) ** 2 + 1e-8


def _search(bins: _Bins) -> _Trial:
    """The cheapest account: a drift alone, with a swell, or with stretches of either sharpness."""
    alone = _trial(bins, [], squashed=True)
    slopes = [0 * bins.curve, np.polyval(np.polyfit(bins.times_s, bins.curve, 1), bins.times_s)]
    trials = [alone, *(_trial(bins, [_swell(bins, slope)], squashed=False) for slope in slopes)]
    grounds = [
        slope + level for slope in slopes for level in np.quantile(bins.curve - slope, [0.25, 0.75])
    ]
    for edge_s in EDGES_S:
        trials += _with_stretches(replace(bins, edge_s=edge_s), alone.ground, grounds)
    return min(trials, key=lambda trial: trial.cost)


def _with_stretches(bins: _Bins, drifting: Floats, guesses: list[Floats]) -> list[_Trial]:
    """Fit stretches and drift in turn from each ground. Squashed drifts are slow, so tried less."""
    trials: dict[tuple[Spans, bool], _Trial] = {}

    def follow(spans: Spans, *, squashed: bool) -> None:
        for _ in range(MOST_ROUNDS):
            if not spans or (spans, squashed) in trials:
                return
            boxes = [bins.steps[end] - bins.steps[start] for start, end in spans]
            trials[spans, squashed] = trial = _trial(bins, boxes, squashed=squashed)
            spans = _standing_out(bins, trial.ground)

    follow(_standing_out(bins, drifting), squashed=True)
    for ground in guesses:
        follow(_standing_out(bins, ground), squashed=False)
    if trials:
        follow(min(trials, key=lambda key: trials[key].cost)[0], squashed=True)
    return list(trials.values())


def _trial(bins: _Bins, stretches: list[Floats], *, squashed: bool) -> _Trial:
    """The cheapest drift when each of `stretches` has a height of its own."""
    free = np.array([np.ones(len(bins.curve)), *stretches])
    heights_of = bins.whitening @ np.linalg.pinv(free @ bins.whitening)
    leftover = bins.whitening - heights_of @ (free @ bins.whitening)
    shapes = plain_shapes(bins.curve, bins.times_s, leftover)
    if squashed and np.ptp(shapes[-1].at(bins.times_s)) >= SQUASHED_FROM:
        shapes += squashed_shapes(bins.curve, bins.times_s, leftover)
    # A drift larger than the curve is one that the stretches cancel.
    shapes = [s for s in shapes if np.ptp(s.at(bins.times_s)) <= 1.25 * np.ptp(bins.curve)]
    costs = [shape.misfit + PARAMETER_PRICE * shape.n_parameters for shape in shapes]
    inside = free[1:] > 0.25
    n_ends = int(inside[:, [0, -1]].sum())
    covered = np.average(inside.any(axis=0), weights=np.diff(bins.edges_s))
    if stretches and not n_ends and covered < 0.5:
        costs[0] -= RETURN_DISCOUNT
    shape = shapes[int(np.argmin(costs))]
    drift = shape.at(bins.times_s)
    ground = drift + (bins.curve - drift) @ heights_of[:, 0]
    return _Trial(
        min(costs) + STRETCH_PRICE * len(stretches) + END_PRICE * n_ends, shape, free[1:], ground
    )


def _swell(bins: _Bins, slope: Floats) -> Floats:
    """The smooth rise and fall, wholly inside the video, that best fits the curve less `slope`."""
    duration_s = bins.edges_s[-1]
    bells = np.array([
        np.exp(-0.5 * ((bins.times_s - middle_s) / width_s) ** 2)
        for width_s in duration_s * np.geomspace(1 / 40, 1 / 6, 10)
        for middle_s in np.arange(1.8 * width_s, duration_s - 1.8 * width_s, width_s / 4)
    ])  # fmt: skip
    white, flat = bells @ bins.whitening, bins.whitening.sum(axis=0)
    white -= np.outer(white @ flat, flat) / (flat @ flat)
    gains = (white @ ((bins.curve - slope) @ bins.whitening)) ** 2 / ((white**2).sum(axis=1) + 1e-9)
    return bells[gains.argmax()]


def _standing_out(bins: _Bins, ground: Floats) -> Spans:
    """The spans, from edge to edge, that are worth their price, by dynamic programming."""
    sums = bins.steps @ (bins.whitening @ ((bins.curve - ground) @ bins.whitening))
    savings = (sums[:, None] - sums) ** 2 / (bins.box_squares + 1e-9) - STRETCH_PRICE
    saved = np.zeros(len(sums))
    spans: list[Spans] = [()]
    for end in range(1, len(sums)):
        options = saved[:end] + savings[end, :end]
        start = int(options.argmax())
        saved[end] = max(saved[end - 1], options[start])
        spans.append((*spans[start], (start, end)) if saved[end] > saved[end - 1] else spans[-1])
    return spans[-1]
