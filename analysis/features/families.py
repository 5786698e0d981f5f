"""Every feature family, by the name that a method's settings use."""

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

FAMILIES: dict[str, Family] = {
    "bands": Family(Kind.EEG, bands.log_band_powers),
    "fourier": Family(Kind.EEG, fourier.bin_powers),
    "wavelet": Family(Kind.EEG, wavelet.wavelet_statistics),
    "gradient": Family(Kind.EEG, gradient.gradient_statistics),
    "band-wavelets": Family(Kind.EEG, band_wavelets.band_wavelet_statistics),
    "band-ratios": Family(Kind.EEG, band_ratios.band_ratios),
    "spectrum": Family(Kind.EEG, spectrum.half_hertz_powers),
    "log-spectrum": Family(Kind.EEG, spectrum.log_half_hertz_powers),
    "heart-rate": Family(Kind.ECG, heart.heart_rate),
    "beat-waves": Family(Kind.ECG, heart.beat_waves),
    "beat-shape": Family(Kind.ECG, ecg.shape),
    "autonomic": Family(Kind.ECG, ecg.autonomic),
    "stockwell": Family(Kind.ECG, ecg.stockwell_transform),
    "dual-tree": Family(Kind.ECG, ecg.dual_tree),
    "ecg-wavelet": Family(Kind.ECG, ecg.plain_wavelet),
    "skin-conductance": Family(Kind.SKIN_CONDUCTANCE, skin.skin_conductance),
    "heat-flux": Family(Kind.HEAT_FLUX, heat_flux.heat_flux_statistics),
}
