"""The eight statistics of Nussbaum (2013), for many windows at once."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.units import THINKGEAR_UV_PER_COUNT

STATISTICS = (
    *("entropy", "mean square", "median", "minimum", "maximum"),
    *("mean difference", "maximum over mean", "sign changes"),
)
# A mean nearer to zero than this is rounding, and dividing by it would swamp every distance.
SMALLEST_MEAN = 0.01


def in_counts(signal_uv: Floats) -> Floats:
    """The signal in the source's unit, so that entropy and raw distances agree across devices."""
    return signal_uv * (1 / THINKGEAR_UV_PER_COUNT)


def eight_statistics(windows: Floats, names: Sequence[str] = STATISTICS) -> Floats:
    """The named statistics of each row of `windows` (in counts), shape (rows, names)."""
    width = windows.shape[1]
    # One sort serves the entropy, the median and both extremes.
    ordered = np.sort(windows, axis=1)
    mean = windows.sum(axis=1) / width
    found = {
        "mean square": np.einsum("ij,ij->i", windows, windows) / width,
        "median": (ordered[:, (width - 1) // 2] + ordered[:, width // 2]) / 2,
        "minimum": ordered[:, 0].copy(),
        "maximum": ordered[:, -1].copy(),
        "mean difference": (windows[:, -1] - windows[:, 0]) / max(width - 1, 1),
        "maximum over mean": ordered[:, -1] / _off_zero(mean),
        "sign changes": _sign_changes(windows),
        "entropy": _entropy_bits(np.rint(ordered, out=ordered)),
    }
    return np.column_stack([found[name] for name in names])


def _off_zero(mean: Floats) -> Floats:
    return np.where(np.abs(mean) < SMALLEST_MEAN, np.inf, mean)


def _sign_changes(windows: Floats) -> Floats:
    """Zero is a sign of its own, as the published example requires."""
    signs = (windows > 0).view(np.int8) - (windows < 0).view(np.int8)
    changed = np.packbits(signs[:, 1:] != signs[:, :-1], axis=1)
    return np.bitwise_count(changed).sum(axis=1, dtype=windows.dtype)


def _entropy_bits(ordered: Floats) -> Floats:
    """The entropy of each sorted row's values, from the lengths of its runs."""
    n_rows, width = ordered.shape
    flat = ordered.ravel()
    opens = np.empty(flat.size + 1, dtype=bool)
    np.not_equal(flat[1:], flat[:-1], out=opens[1:-1])
    opens[::width] = True
    firsts = np.flatnonzero(opens)
    shares = np.arange(1, width + 1) / width
    bits = np.append(0, -shares * np.log2(shares)).astype(ordered.dtype)
    rows = np.searchsorted(firsts, np.arange(n_rows) * width)
    return np.add.reduceat(bits.take(np.diff(firsts)), rows)
