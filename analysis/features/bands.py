"""Log band powers, which mean the same at any sampling rate."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Columns, Epochs, Taper

# Below 44 Hz, clear of mains hum and within reach of every headset.
EDGES_HZ = (1, 2, 4, 6, 8, 10, 12, 14, 17, 20, 25, 30, 36, 44)
AT_ONCE = 64
NAMES = tuple(f"{low}-{high} Hz" for low, high in pairwise(EDGES_HZ))


def log_band_powers(epochs: Epochs, method: Taper) -> Columns:
    """The natural log of each band's mean density, in uV²/Hz.

    Unless the method asks for a Hann window, two sine tapers are averaged (Riedel and Sidorenko,
    1995). They use the whole window, where Hann discards its ends, so the estimate is steadier.
    """
    from scipy.fft import rfft

    windows, rate_hz = epochs.cut(), epochs.channel.rate_hz
    windows -= windows.mean(axis=1, keepdims=True)
    means = band_means(windows.shape[1], rate_hz)
    density = np.zeros((len(windows), len(means)), dtype=windows.dtype)
    weights = tapers(windows.shape[1], method.hann)
    # A few windows at a time stay in the processor's cache.
    for rows in (slice(first, first + AT_ONCE) for first in range(0, len(windows), AT_ONCE)):
        spectra = rfft(windows[rows] * weights[:, None])[..., : len(means)]
        density[rows] = (spectra.real**2 + spectra.imag**2).sum(axis=0)
    values = np.log(density @ means * (2 / rate_hz) + 1e-30)
    values[:, (np.array(EDGES_HZ[1:]) > epochs.top_hz) | ~means.any(axis=0)] = np.nan
    return NAMES, values


@lru_cache(maxsize=8)
def tapers(width: int, hann: bool) -> Floats:
    """Rows whose energies add up to 1."""
    phase = np.pi * (np.arange(width) + 0.5) / width
    tapers = np.array([np.sin(phase) ** 2] if hann else [np.sin(phase), np.sin(2 * phase)])
    return (tapers / np.linalg.norm(tapers)).astype(np.float32)


@lru_cache(maxsize=8)
def band_means(width: int, rate_hz: float, edges_hz: tuple[int, ...] = EDGES_HZ) -> Floats:
    """Weights of shape (bins, bands). A bin a hair under an edge belongs to the band above."""
    hz = np.fft.rfftfreq(width, 1 / rate_hz) + 0.25 * rate_hz / width
    hz = hz[hz < edges_hz[-1]]
    inside = np.column_stack([(hz >= low) & (hz < high) for low, high in pairwise(edges_hz)])
    return (inside / np.maximum(inside.sum(axis=0), 1)).astype(np.float32)
