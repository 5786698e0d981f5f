"""What an audience's curve would be by chance: each viewer is shifted round in time.

That keeps how often and how long a person does something, and breaks only what ties it to the
video. Values move only among the seconds that the viewer has, so gaps stay where they are.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats, Ints
from analysis.audience.ensemble import coarsen, running_totals
from analysis.audience.scan import MIN_VIEWERS, in_fixed_order

N_SHIFTS = 2048
MOST_BINS = 600
# Acts are never spread quite evenly: nobody replays the last seconds. This much more is no finding.
MARGIN = 0.2
LEVELLING = 5  # time constants in a video
AT_ONCE = 24  # windows, so that their sums stay in the processor's cache


@dataclass(frozen=True)
class Window:
    """`p_value` is corrected for searching the whole video, in this lane alone."""

    start_s: int
    end_s: int
    sign: int
    p_value: float


@dataclass(frozen=True, eq=False)
class Shifted:
    """`totals` (shifts, bins) are sums over viewers, of which the first is the real one.

    `seen` (viewers, bins + 1) are running counts of the bins that each viewer has.
    """

    totals: Floats
    seen: Floats
    step_s: int
    n_seconds: int

    @classmethod
    def of(cls, values: Floats) -> "Shifted":
        step_s = -(-values.shape[1] // MOST_BINS)
        rows = coarsen(in_fixed_order(values), step_s).astype(np.float32)
        totals, rng = np.zeros((N_SHIFTS, rows.shape[1]), np.float32), np.random.default_rng(0)
        buffer = np.empty_like(totals)
        for row in rows[np.nan_to_num(rows).any(axis=1)]:
            own = np.flatnonzero(~np.isnan(row))
            turned = np.zeros((len(own), len(row)), np.float32)
            turned[:, own] = sliding_window_view(np.tile(row[own], 2), len(own))[:-1]
            turns = np.append(0, rng.integers(len(own), size=N_SHIFTS - 1))
            totals += turned.take(turns, axis=0, out=buffer, mode="clip")
        return cls(totals, running_totals(~np.isnan(rows) * 1.0), step_s, values.shape[1])

    def beyond_trend(self) -> "Shifted":
        """Every curve, real or shifted, without a steady change and one that soon levels off."""
        n, places = np.diff(self.seen.sum(axis=0)), np.linspace(0, 1, self.totals.shape[1])
        shapes = np.array([np.ones_like(places), places, np.exp(-LEVELLING * places)])
        sizes = self.totals @ shapes.T @ np.linalg.pinv((shapes * n) @ shapes.T)
        return replace(self, totals=(self.totals - sizes @ (shapes * n)).astype(np.float32))

    def p_shared(self, starts_s: Ints | None = None) -> float:
        """Of the curve's varying this much, or its sums over the parts that start there."""
        sums = self.totals
        if starts_s is not None:
            sums = np.add.reduceat(sums, starts_s // self.step_s, axis=1)
        return _p_value(((sums - sums.mean(axis=0)) ** 2).sum(axis=1))

    def at(self, start_s: int, end_s: int) -> tuple[int, float]:
        """The direction and two-sided p-value of a stretch that was not chosen from this lane."""
        sums = self.totals[:, start_s // self.step_s : -(-end_s // self.step_s)].sum(axis=1)
        sign = 1 if sums[0] >= sums.mean() else -1
        return sign, min(1.0, 2 * _p_value(sign * sums))

    def search(
        self, lengths_s: tuple[float, float], alpha: float, *, counts: bool, falls: bool
    ) -> list[Window]:
        """The stretches, none overlapping, that beat the largest anywhere in the shifted curves."""
        starts, ends = self._windows(*lengths_s)
        running = np.zeros((self.totals.shape[1] + 1, N_SHIFTS), np.float32)
        np.cumsum(self.totals.T, axis=0, out=running[1:])
        real, maxima = np.empty(len(starts)), np.zeros(N_SHIFTS)
        for first in range(0, len(starts), AT_ONCE):
            some = slice(first, first + AT_ONCE)
            signed = _surprise(running[ends[some]] - running[starts[some]], counts)
            real[some] = signed[:, 0]
            maxima = np.maximum(maxima, (abs(signed) if falls else signed).max(axis=0))
        left, found = abs(real) if falls else real.copy(), []
        while left.size and (p_value := _p_value(maxima, left.max())) <= alpha:
            best = left.argmax()
            sign = int(np.sign(real[best]))
            start, end = self._edges(int(starts[best]), int(ends[best]), sign)
            end_s = min(end * self.step_s, self.n_seconds)
            found.append(Window(start * self.step_s, end_s, sign, p_value))
            left[(starts < max(end, ends[best])) & (ends > min(start, starts[best]))] = 0
        return joined(found)

    def _edges(self, start: int, end: int, sign: int) -> tuple[int, int]:
        """The windows lie on a coarse grid, so each edge moves to where the stretch is clearest."""
        running = running_totals(sign * (self.totals[0] - self.totals.mean(axis=0)))
        steps = np.arange(-((end - start) // 5), (end - start) // 5 + 1)
        starts, ends = np.meshgrid(
            *((edge + steps).clip(0, len(running) - 1) for edge in (start, end))
        )
        best = ((running[ends] - running[starts]) / np.sqrt(ends - starts)).argmax()
        return int(starts.flat[best]), int(ends.flat[best])

    def _windows(self, shortest_s: float, longest_s: float) -> tuple[Ints, Ints]:
        """Those in which enough viewers have something. Each length is a third more."""
        n_bins, width = self.totals.shape[1], max(1, round(shortest_s / self.step_s))
        found = [np.empty((2, 0), dtype=int)]
        while width <= min(max(longest_s / self.step_s, 1), n_bins):
            firsts = np.append(np.arange(0, n_bins - width, max(1, width // 4)), n_bins - width)
            found.append(np.array([firsts, firsts + width]))
            width += max(1, width // 3)
        starts, ends = np.hstack(found)
        enough = (self.seen[:, ends] > self.seen[:, starts]).sum(axis=0) >= MIN_VIEWERS
        enough &= starts >= np.argmax(self.seen.any(axis=0)) - 1
        return starts[enough], ends[enough]


def joined(windows: list[Window]) -> list[Window]:
    """In time order, with those that go the same way and all but touch made one."""
    kept: list[Window] = []
    for each in sorted(windows, key=lambda window: window.start_s):
        if kept and kept[-1].sign == each.sign and each.start_s - kept[-1].end_s <= 2:
            last = kept.pop()
            end_s = max(last.end_s, each.end_s)
            each = Window(last.start_s, end_s, each.sign, min(last.p_value, each.p_value))
        kept.append(each)
    return kept


def _surprise(sums: Floats, counts: bool) -> Floats:
    """Each sum's distance from its row's mean, on one scale for all rows. The first sum is real.

    Rare acts pile up by chance far more than their spread suggests, so their roots are taken.
    """
    mean = sums.mean(axis=1, keepdims=True)
    change = sums - mean
    variance = np.einsum("ij,ij->i", change, change)[:, None] / np.float32(N_SHIFTS)
    scale = (variance > 1e-6) / np.sqrt(variance + np.float32(1e-9))
    if not counts:
        return change * scale
    usual = np.sqrt(abs(mean))
    roots = np.sqrt(abs(sums))
    roots[:, 0] -= usual[:, 0] * (np.sqrt(1 + MARGIN) - 1)
    return (roots - usual) * (2 * usual * scale)


def _p_value(statistics: Floats, observed: float | None = None) -> float:
    """The margin absorbs rounding, so that ties count against a finding."""
    observed = statistics[0] if observed is None else observed
    return float(np.mean(statistics >= observed - 1e-4 * max(1, abs(observed))))
