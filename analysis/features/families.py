"""Every feature family, by the name that a method's settings use."""

import math
from collections.abc import Iterable
from typing import Protocol

from analysis.features import (
    band_ratios,
    band_wavelets,
    bands,
    ecg,
    fourier,
    gradient,
    heart,
    heat_flux,
    skin,
    spectrum,
    wavelet,
)
from analysis.features.epochs import Family
from analysis.recordings.recording import Kind


class FamilySettings(gradient.GradientSettings, wavelet.WaveletSettings, Protocol):
    """All that any family reads."""


class Grid(Protocol):
    @property
    def window_s(self) -> float: ...
    @property
    def step_s(self) -> float: ...


FAMILIES: dict[str, Family[FamilySettings]] = {
    "bands": Family(Kind.EEG, bands.log_band_powers),
    "fourier": Family(Kind.EEG, fourier.bin_powers),
    "wavelet": Family(Kind.EEG, wavelet.wavelet_statistics),
    "gradient": Family(Kind.EEG, gradient.gradient_statistics),
    "band-wavelets": Family(
        Kind.EEG, band_wavelets.band_wavelet_statistics, band_wavelets.WINDOW_S
    ),
    "band-ratios": Family(Kind.EEG, band_ratios.band_ratios),
    "spectrum": Family(Kind.EEG, spectrum.half_hertz_powers, spectrum.WINDOW_S),
    "log-spectrum": Family(Kind.EEG, spectrum.log_half_hertz_powers, spectrum.WINDOW_S),
    "heart-rate": Family(Kind.ECG, heart.heart_rate, heart.WINDOW_S, from_beats=True),
    "beat-waves": Family(Kind.ECG, heart.beat_waves, heart.WINDOW_S),
    "beat-shape": Family(Kind.ECG, ecg.shape, ecg.WINDOW_S),
    "autonomic": Family(Kind.ECG, ecg.autonomic, ecg.WINDOW_S),
    "stockwell": Family(Kind.ECG, ecg.stockwell_transform, ecg.WINDOW_S),
    "dual-tree": Family(Kind.ECG, ecg.dual_tree, ecg.WINDOW_S),
    "ecg-wavelet": Family(Kind.ECG, ecg.plain_wavelet, ecg.WINDOW_S),
    "skin-conductance": Family(Kind.SKIN_CONDUCTANCE, skin.skin_conductance, skin.WINDOW_S),
    "heat-flux": Family(Kind.HEAT_FLUX, heat_flux.heat_flux_statistics, heat_flux.WINDOW_S),
}


def window_epochs(method: Grid, columns: Iterable[str]) -> int:
    """How many epochs the longest window behind `columns` (slot/family/name) spans."""
    named = {part for column in columns for part in column.split("/")[1:2]}
    lengths_s = (FAMILIES[name].least_s for name in named & FAMILIES.keys())
    return math.ceil(max([method.window_s, *lengths_s]) / method.step_s)
