"""Every feature family, by the name that a method's settings use."""

from analysis.features import bands, fourier, gradient, wavelet
from analysis.features.epochs import Family
from analysis.recordings.recording import Kind

FAMILIES: dict[str, Family] = {
    "bands": Family(Kind.EEG, bands.log_band_powers),
    "fourier": Family(Kind.EEG, fourier.bin_powers),
    "wavelet": Family(Kind.EEG, wavelet.wavelet_statistics),
    "gradient": Family(Kind.EEG, gradient.gradient_statistics),
}
