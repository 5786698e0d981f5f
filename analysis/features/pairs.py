"""What two EEG channels share, band by band."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.features.bands import band_means, tapers
from analysis.features.epochs import Columns, Epochs

EDGES_HZ = (1, 4, 8, 13, 30, 44)
BANDS = tuple(f"{low}-{high} Hz" for low, high in pairwise(EDGES_HZ))
NAMES = tuple(f"{what} {band}" for what in ("correlation", "difference") for band in BANDS)
# Bridged electrodes correlate perfectly, and their difference is nothing.
MOST_CORRELATION = 0.9999


@dataclass(frozen=True, eq=False)
class Spectra:
    """`values` has shape (tapers, epochs, bins). `means`, (bins, bands), gives their densities."""

    values: Floats
    means: Floats

    @classmethod
    def of(cls, epochs: Epochs) -> Self:
        """A band that the device did not deliver gives NaN."""
        from scipy.fft import rfft

        windows, rate_hz = epochs.cut(), epochs.channel.rate_hz
        windows -= windows.mean(axis=1, keepdims=True)
        means = band_means(windows.shape[1], rate_hz, EDGES_HZ) * (2 / rate_hz)
        means[:, (np.array(EDGES_HZ[1:]) > epochs.top_hz) | ~means.any(axis=0)] = np.nan
        values = rfft(windows * tapers(windows.shape[1], False)[:, None])
        return cls(values[..., : len(means)].copy(), means)

    def rows(self, rows: Bools) -> Self:
        return type(self)(self.values[:, rows], self.means)


def pair_features(first: Spectra, second: Spectra) -> Columns:
    """Fisher's z of the correlation, and the log density of the difference, in each band.

    Both hold the same windows at one rate. The difference is free of the reference electrode,
    whose noise is in every channel.
    """
    a, b = first.values, second.values
    products = ((x * y.conj()).real.sum(axis=0) for x, y in ((a, a), (b, b), (a, b)))
    aa, bb, ab = (product @ first.means for product in products)
    scale = np.sqrt(aa) * np.sqrt(bb) + 1e-15
    correlation = np.clip(ab / scale, -MOST_CORRELATION, MOST_CORRELATION)
    difference = np.maximum(aa + bb - 2 * ab, (1 - MOST_CORRELATION) * scale)
    return NAMES, np.hstack([np.arctanh(correlation), np.log(difference)])
