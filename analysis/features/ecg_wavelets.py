"""Belle's (2012) wavelet features of ECG windows: 210 dual-tree, and 115 plain for comparison.

The dual-tree complex wavelet transform is Kingsbury's (Appl. Comput. Harmon. Anal. 10(3), 2001).
The `dtcwt` package does not run on NumPy 2, so the forward transform is computed here.
"""

import numpy as np

from analysis.arrays import Floats
from analysis.features.statistics import STATISTICS, cross_level_entropy, describe

LEVELS = 5
# Kingsbury's near_sym_b (13 and 19 taps) for level 1, and qshift_b (14 taps) for later levels.
_LOW_HALF = np.array([-9, 0, 114, -240, -247, 1520, 2844]) / 5120
_HIGH_HALF = np.array([-81, 0, 1539, -2160, -8208, 27360, 63816, -59280, -343786, 641600]) / 1146880
FIRST_LOW, FIRST_HIGH = (np.append(half, half[-2::-1]) for half in (_LOW_HALF, _HIGH_HALF))
Q_SHIFT_LOW = np.array(
    [
        *(0.003253142763653, -0.003883211999158, 0.034660346844853, -0.038872801268828),
        *(-0.117203887699115, 0.275295384668882, 0.756145643892522, 0.568810420712123),
        *(0.011866092033797, -0.106711804686665, 0.023825384794920, 0.017025223881554),
        *(-0.005439475937274, -0.004556895628475),
    ]
)
Q_SHIFT_HIGH = Q_SHIFT_LOW[::-1] * (-1.0) ** np.arange(len(Q_SHIFT_LOW))


def _names(arrays: list[str]) -> tuple[str, ...]:
    every = [*arrays, f"A{LEVELS}"]
    return (*(f"{array} {name}" for array in every for name in STATISTICS), "cross-level entropy")


_DETAILS = [f"D{level + 1}" for level in range(LEVELS)]
DUAL_TREE_NAMES = _names([f"{name} {part}" for name in _DETAILS for part in ("real", "imaginary")])
PLAIN_NAMES = _names(_DETAILS)


def dual_tree(windows: Floats) -> tuple[list[Floats], Floats]:
    """The details (real then imaginary, level by level) and the approximation of each row."""
    from scipy.ndimage import convolve1d

    windows = windows[:, : windows.shape[1] // 2 * 2]
    high, low = (convolve1d(windows, taps, mode="reflect") for taps in (FIRST_HIGH, FIRST_LOW))
    details = [high[:, ::2], high[:, 1::2]]
    for _ in range(LEVELS - 1):
        if low.shape[1] % 4:
            low = np.pad(low, ((0, 0), (1, 1)), "edge")
        details += _both_trees(low, Q_SHIFT_HIGH)[::-1]
        low = np.stack(_both_trees(low, Q_SHIFT_LOW), axis=2).reshape(len(low), -1)
    return details, low


def _both_trees(low: Floats, taps: Floats) -> list[Floats]:
    """Filter and halve two interleaved trees. One tree's filter is the other's reversed."""
    padded = np.pad(low, ((0, 0), (len(taps) - 2, len(taps) - 2)), "symmetric")
    return [
        np.lib.stride_tricks.sliding_window_view(padded[:, tree::2], len(taps), 1)[:, ::2] @ weights
        for tree, weights in enumerate((taps, taps[::-1]))
    ]


def dual_tree_features(windows: Floats) -> Floats:
    """Shape (windows, 210)."""
    return _features(*dual_tree(windows))


def plain_features(windows: Floats) -> Floats:
    """Shape (windows, 115), from a `db4` transform."""
    import pywt

    approximation, *details = pywt.wavedec(windows, "db4", level=LEVELS)
    return _features(details[::-1], approximation)


def _features(details: list[Floats], approximation: Floats) -> Floats:
    described = [describe(array) for array in (*details, approximation)]
    return np.column_stack([*described, cross_level_entropy(approximation, details)])
