"""Statistics of wavelet approximations of six bands (Nussbaum, 2013)."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from analysis.arrays import Floats
from analysis.features.eight_statistics import eight_statistics, in_counts
from analysis.features.epochs import Columns, Epochs, Taper, tapered

BANDS_HZ = ((1, 4), (4, 8), (8, 16), (16, 32), (32, 64), (64, 128))
BAND_NAMES = tuple(f"{low}-{high} Hz" for low, high in BANDS_HZ)


class WaveletSettings(Taper, Protocol):
    @property
    def statistics(self) -> tuple[str, ...]: ...
    @property
    def wavelet(self) -> str: ...
    @property
    def wavelet_levels(self) -> tuple[int, ...]: ...


def wavelet_statistics(epochs: Epochs, method: WaveletSettings) -> Columns:
    """The statistics of each band's approximation at its level: 48 columns as published."""
    bands = isolate_bands(in_counts(tapered(epochs, method)), epochs.channel.rate_hz)
    blocks = []
    for band, (low_hz, _), level in zip(bands, BANDS_HZ, method.wavelet_levels, strict=True):
        *_, deepest = approximations(band, method.wavelet, level)
        block = eight_statistics(deepest, method.statistics)
        blocks.append(block if is_delivered(low_hz, epochs) else np.full_like(block, np.nan))
    names = [f"{band} {name}" for band in BAND_NAMES for name in method.statistics]
    return names, np.hstack(blocks)


def is_delivered(low_hz: float, epochs: Epochs) -> bool:
    """Whether the device could record a good part of the band that starts at `low_hz`."""
    return 1.25 * low_hz < epochs.top_hz


def isolate_bands(windows: Floats, rate_hz: float) -> Iterator[Floats]:
    """The windows with every DFT bin outside one band set to zero, for each band in turn."""
    from scipy.fft import irfft, rfft, rfftfreq

    spectra, hz = rfft(windows), rfftfreq(windows.shape[1], 1 / rate_hz) + 0.05
    for low_hz, high_hz in BANDS_HZ:
        yield irfft(spectra * ((hz >= low_hz) & (hz < high_hz)), windows.shape[1])


def approximations(windows: Floats, wavelet: str, deepest: int) -> Iterator[Floats]:
    """The approximation coefficients of each row at levels 1 to `deepest`."""
    import pywt

    for _ in range(deepest):
        windows = pywt.dwt(windows, "haar" if wavelet == "sym1" else wavelet)[0]
        yield windows
