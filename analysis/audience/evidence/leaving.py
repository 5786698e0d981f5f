"""Where people leave faster than both before and after.

Every audience thins, fastest at the start and the end. A rate that only falls, only rises or does
one and then the other is never above both of its flanks, so none of that is a finding.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.audience.ensemble import running_totals
from analysis.audience.evidence.shifts import Window, joined
from analysis.statistics import divide

if TYPE_CHECKING:
    from analysis.recordings.retention import Retention

N_BINS = 100
# Greetings, credits and end screens lie here. Their leavers would hide any others.
EDGE_BINS = 4
WIDTHS = (2, 4, 8, 16)
FLANK_BINS = 30
BARE_UNIT = 0.02  # one person, in a curve with too few steps to tell


@dataclass(frozen=True, eq=False)
class Leaving:
    """`staying` is the audience at each of `times_s`, counted in people."""

    times_s: Floats
    staying: Floats

    @classmethod
    def of_viewers(cls, watching: Floats) -> "Leaving":
        """`watching` is (viewers, seconds). Nobody is seen to leave in a hidden second."""
        known = np.flatnonzero(np.isfinite(watching).any(axis=0))
        return cls._binned(known * 1.0, np.nansum(watching, axis=0)[known], watching.shape[1])

    @classmethod
    def of_retention(cls, retention: "Retention", n_seconds: int) -> "Leaving":
        """The export gives no count, so one of the curve's larger usual steps stands for a person.

        The lowest share so far is used, since the fall after a replayed stretch is no leaving.
        """
        lowest = np.minimum.accumulate(retention.shares)
        falls = -np.diff(lowest)
        unit = np.quantile(falls[falls > 0], 0.6) if np.count_nonzero(falls) >= 5 else BARE_UNIT
        return cls._binned(retention.times_s, lowest / unit, n_seconds)

    @classmethod
    def _binned(cls, times_s: Floats, staying: Floats, n_seconds: int) -> "Leaving":
        edges_s = np.linspace(0, n_seconds, N_BINS + 1)[EDGE_BINS:-EDGE_BINS]
        nearest = np.unique(np.searchsorted(times_s, edges_s - 1e-6).clip(max=len(times_s) - 1))
        return cls(times_s[nearest], staying[nearest])

    @property
    def n_left(self) -> float:
        return float(self.staying[0] - self.staying[-1])

    def at(self, start_s: int, end_s: int) -> tuple[int, float]:
        """As `Shifted.at`. Only a fall can be clear."""
        start, end = np.searchsorted(self.times_s, [start_s - 1, end_s])
        testable = 0 < start < end < len(self.times_s) - 1
        return -1, float(self._p_values(np.array([start]), np.array([end]))[0]) if testable else 1.0

    def search(self, alpha: float) -> list[Window]:
        """Corrected for the number of stretches (Bonferroni)."""
        last = len(self.times_s) - 1
        pairs = [(a, a + w) for w in WIDTHS for a in range(1, last - w, w // 2)]
        starts, ends = np.array(pairs, dtype=int).reshape(-1, 2).T
        p_values, found = self._p_values(starts, ends) * len(pairs), []
        while p_values.size and p_values.min() <= alpha:
            best = p_values.argmin()
            start_s, end_s = self.times_s[[starts[best], ends[best]]]
            found.append(Window(int(start_s), int(np.ceil(end_s)), -1, float(p_values[best])))
            p_values[(starts < ends[best]) & (ends > starts[best])] = 1
        return joined(found)

    def _p_values(self, starts: Ints, ends: Ints) -> Floats:
        """The larger of two binomial tests, which set a stretch against each of its flanks."""
        from scipy.special import betainc

        watched = running_totals(self.staying[:-1] * np.diff(self.times_s))
        left, inside = self.staying[starts] - self.staying[ends], watched[ends] - watched[starts]
        before = (starts - FLANK_BINS).clip(min=0), starts
        after = ends, (ends + FLANK_BINS).clip(max=len(watched) - 1)
        p_values = []
        for first, last in (before, after):
            share = np.nan_to_num(divide(inside, inside + watched[last] - watched[first]), nan=1)
            others = self.staying[first] - self.staying[last]
            p_values.append(betainc(np.maximum(left, 1e-9), others + 1, share))
        # After half of everyone has gone, too few may be left to show that the leaving stopped.
        return np.where(2 * left >= self.staying[0], p_values[0], np.max(p_values, axis=0))
