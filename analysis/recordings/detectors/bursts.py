"""Bursts of energy in an ECG lead, and how each compares with the beats and noise around it."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.samples import moving_mean

QRS_BAND_HZ = (6.0, 22.0)
# Wide ectopic beats can dwarf the normal ones in the QRS band, but have little energy here.
SHARP_BAND_HZ = (18.0, 40.0)
QRS_S = 0.1
REFRACTORY_S = 0.2
CLEAR_OF_NOISE = 4.0


@dataclass(frozen=True)
class Bursts:
    """Every local peak of QRS energy. `strength` runs from the local noise (0) to the beats (1)."""

    times_s: Floats
    height: Floats
    strength: Floats
    noise: Floats


def band_pass(ecg: Floats, rate_hz: float, band_hz: tuple[float, float]) -> Floats:
    from scipy.signal import butter, sosfiltfilt

    edges_hz = band_hz[0], min(band_hz[1], 0.45 * rate_hz)
    sections = butter(2, edges_hz, "bandpass", fs=rate_hz, output="sos")
    return sosfiltfilt(sections, ecg - ecg[0], padtype="even", padlen=int(rate_hz / 2))


def find_bursts(ecg: Floats, rate_hz: float) -> Bursts:
    from scipy.signal import find_peaks

    energy, sharp = (_energy(ecg, rate_hz, band_hz) for band_hz in (QRS_BAND_HZ, SHARP_BAND_HZ))
    peaks = find_peaks(energy, distance=REFRACTORY_S * rate_hz)[0]
    strength, noise = _strength(energy, rate_hz, peaks)
    sharpness, sharp_noise = _strength(sharp, rate_hz, peaks)
    clear = (sharp[peaks] > CLEAR_OF_NOISE * sharp_noise) & (sharpness > 0.6) & (strength > 0.05)
    strength = np.where(clear, np.maximum(strength, np.minimum(sharpness, 0.6)), strength)
    return Bursts(peaks / rate_hz, energy[peaks], strength, noise)


def _energy(ecg: Floats, rate_hz: float, band_hz: tuple[float, float]) -> Floats:
    power = moving_mean(band_pass(ecg, rate_hz, band_hz) ** 2, QRS_S * rate_hz)
    return np.sqrt(np.maximum(moving_mean(power, QRS_S / 2 * rate_hz), 0))


def _strength(energy: Floats, rate_hz: float, peaks: Ints) -> tuple[Floats, Floats]:
    """Each peak's strength, and the noise around it."""
    from scipy.ndimage import median_filter

    # Nearly every 1.5 s holds a beat, so the median of such blocks' maxima is a beat's height.
    width = min(len(energy), round(1.5 * rate_hz))
    blocks = np.sort(energy[: len(energy) // width * width].reshape(-1, width), axis=1)
    centres = (np.arange(len(blocks)) + 0.5) * width
    tops = median_filter(blocks[:, -1], 7, mode="mirror")
    # In a pause, or with a lead off, the tallest noise must not pass for the beats.
    least = max(0.2 * np.quantile(tops, 0.75), 1e-4 * tops.max(), 1e-12 * energy.max(), 1e-300)
    tops = np.maximum(tops, least)
    level = np.interp(peaks, centres, tops)
    noise = np.interp(peaks, centres, median_filter(blocks[:, width // 3], 3, mode="mirror"))
    noise = np.minimum(noise, 0.5 * level)
    return (energy[peaks] - noise) / (level - noise), noise
