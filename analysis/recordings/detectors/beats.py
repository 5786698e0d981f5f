"""Finding heartbeats in one ECG lead.

Bursts of energy in the QRS band are compared with the beats and the noise around them, then checked
against the rhythm. The T-wave rule and the second look into long intervals follow Pan and Tompkins,
IEEE Trans. Biomed. Eng. 32(3), 1985. This is not a medical device.
"""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.recordings.detectors.bursts import QRS_S, Bursts, band_pass, find_bursts
from analysis.samples import bridge_gaps, is_received, moving_mean, thin

MIN_RATE_HZ = 64.0
WORKING_RATE_HZ = 180.0
# A P or T wave lies this close to its QRS complex.
P_WAVE_S, T_WAVE_S = 0.3, 0.38
# Heights on a scale from the local noise (0) to the local beats (1).
SURE, FAINT = 0.3, 0.08
FLUTTER_BAND_HZ = (2.75, 8.0)


def detect_beats(signal_mv: Floats, rate_hz: float) -> Floats:
    """The time of each R peak, in seconds from the first sample of `signal_mv` (samples,).

    Scale and polarity do not matter, and NaN is a gap. Ventricular flutter has no beats.
    """
    if not MIN_RATE_HZ <= rate_hz < np.inf:
        raise InputError(f"Heartbeats need {MIN_RATE_HZ:g} Hz or more, not {rate_hz:g} Hz.")
    signal_mv = np.asarray(signal_mv, dtype=float)
    if len(signal_mv) < rate_hz:
        return np.empty(0)
    factor = max(1, int(rate_hz / WORKING_RATE_HZ))
    ecg, working_hz = thin(bridge_gaps(signal_mv), factor), rate_hz / factor
    shape, bursts = band_pass(ecg, working_hz, (1.0, 35.0)), find_bursts(ecg, working_hz)
    possible = ~_is_side_wave(bursts) & ~_in_flutter(shape, working_hz, bursts.times_s)
    beats: Ints = np.flatnonzero(possible & (bursts.strength > SURE))
    beats = _drop_intruders(bursts, beats, shape, working_hz)
    beats = _fill_long_intervals(bursts, beats, possible)
    times_s = _r_peaks(shape, working_hz, bursts.times_s[beats])
    return times_s[_near_received(signal_mv, rate_hz, times_s)]


def _is_side_wave(bursts: Bursts) -> Bools:
    """Bursts much weaker than one just before (a T wave) or just after (a P wave)."""
    apart_s, height = np.diff(bursts.times_s), bursts.height
    side = np.zeros(len(height), dtype=bool)
    side[1:] = (apart_s < T_WAVE_S) & (height[1:] < 0.5 * height[:-1]) & (bursts.strength[1:] < 0.7)
    side[:-1] |= (
        (apart_s < P_WAVE_S) & (height[:-1] < 0.6 * height[1:]) & (bursts.strength[:-1] < 0.7)
    )
    return side


def _in_flutter(shape: Floats, rate_hz: float, times_s: Floats) -> Bools:
    """Where the lead is nearly one fast sine wave. Any train of QRS complexes has harmonics."""
    from scipy.fft import rfft

    factor = max(1, int(rate_hz / 50))
    slow, slow_hz = shape[::factor].astype(np.float32), rate_hz / factor
    width, step = round(2 * slow_hz), round(slow_hz / 4)
    if len(slow) < width:
        return np.zeros(len(times_s), dtype=bool)
    windows = np.lib.stride_tricks.sliding_window_view(slow, width)[::step]
    power = np.abs(rfft(windows * np.hanning(width).astype(np.float32))) ** 2
    low, high = (int(np.ceil(hz * width / slow_hz)) for hz in FLUTTER_BAND_HZ)
    peak = power.argmax(axis=1)
    around = np.clip(peak[:, None] + np.arange(-2, 3), 0, power.shape[1] - 1)
    pure = np.take_along_axis(power, around, axis=1).sum(axis=1) > 0.8 * power.sum(axis=1)
    flutter = pure & (peak >= low) & (peak <= high)
    centres_s = (np.arange(len(windows)) * step + width / 2) / slow_hz
    return np.interp(times_s, centres_s, moving_mean(flutter * 1.0, 5)) > 0.3


def _usual_intervals_s(times_s: Floats) -> Floats:
    from scipy.ndimage import median_filter

    return median_filter(np.diff(times_s), 15, mode="mirror")


def _drop_intruders(bursts: Bursts, beats: Ints, shape: Floats, rate_hz: float) -> Ints:
    """Drop bursts that the rhythm does not need and that are weak, or misshapen amid noise."""
    for _ in range(3):
        if len(beats) < 5:
            break
        times_s, height = bursts.times_s[beats], bursts.height[beats]
        likeness = _likeness(shape, rate_hz, times_s)
        spare = times_s[2:] - times_s[:-2] < 1.3 * _usual_intervals_s(times_s)[1:]
        weak = height[1:-1] < 0.6 * np.minimum(height[2:], height[:-2])
        noisy = (bursts.noise[beats] > 0.1 * height)[1:-1]
        doubt = np.pad(np.where(spare & (weak | noisy), 1 - likeness[1:-1], 0), 2)
        worst = (doubt[1:-1] > 0.25) & (doubt[1:-1] >= doubt[2:]) & (doubt[1:-1] > doubt[:-2])
        if not worst.any():
            break
        beats = beats[~worst]
    return beats


def _likeness(shape: Floats, rate_hz: float, times_s: Floats) -> Floats:
    """Each complex's correlation with the median one; 1 in a run of ectopic beats that match."""
    complexes = _around(shape, rate_hz, _r_peaks(shape, rate_hz, times_s), QRS_S)[1]
    complexes = complexes - complexes.mean(axis=1, keepdims=True)
    complexes /= np.linalg.norm(complexes, axis=1, keepdims=True) + 1e-300
    typical = np.median(complexes, axis=0)
    twins = np.pad(np.sum(complexes[1:] * complexes[:-1], axis=1) > 0.95, 1)
    likeness = complexes @ typical / (np.linalg.norm(typical) + 1e-300)
    return np.where(twins[1:] & twins[:-1], 1.0, likeness)


def _fill_long_intervals(bursts: Bursts, beats: Ints, possible: Bools) -> Ints:
    """Take the best faint burst in each interval that is long enough to have lost a beat."""
    faint = np.flatnonzero(
        possible & (bursts.strength > FAINT) & (bursts.height > 2 * bursts.noise)
    )
    for _ in range(8):
        if len(beats) < 3:
            break
        times_s, at_s = bursts.times_s[beats], bursts.times_s[faint]
        interval = np.clip(np.searchsorted(times_s, at_s) - 1, 0, len(beats) - 2)
        usual_s = _usual_intervals_s(times_s)[interval]
        since_s, until_s = at_s - times_s[interval], times_s[interval + 1] - at_s
        fits = (since_s + until_s > 1.55 * usual_s) & (until_s > np.maximum(P_WAVE_S, usual_s / 2))
        fits &= since_s > np.maximum(0.25, usual_s / 2)
        if not fits.any():
            break
        order = np.argsort(-bursts.strength[faint[fits]])
        best = np.unique(interval[fits][order], return_index=True)[1]
        beats = np.union1d(beats, faint[fits][order][best])
    return beats


def _around(shape: Floats, rate_hz: float, times_s: Floats, reach_s: float) -> tuple[Ints, Floats]:
    """The indices and values within `reach_s` of each time, shape (times, samples)."""
    reach = round(reach_s * rate_hz)
    centres = np.round(times_s * rate_hz).astype(int)
    indices = np.clip(centres[:, None] + np.arange(-reach, reach + 1), 1, len(shape) - 2)
    return indices, shape[indices]


def _r_peaks(shape: Floats, rate_hz: float, times_s: Floats) -> Floats:
    """Each complex's tip, between samples. Keeping to the lead's usual side avoids R-S jitter."""
    if not len(times_s):
        return times_s
    indices, complexes = _around(shape, rate_hz, times_s, 0.08)
    up, down = complexes.max(axis=1), -complexes.min(axis=1)
    upright = up * 2 > down if np.median(up - down) >= 0 else up > down * 2
    sign = np.where(upright, 1.0, -1.0)
    tips = indices[np.arange(len(indices)), (complexes * sign[:, None]).argmax(axis=1)]
    before, top, after = (sign * shape[tips + shift] for shift in (-1, 0, 1))
    bend = np.maximum(2 * top - before - after, 1e-12 * np.abs(top) + 1e-300)
    return (tips + np.clip((after - before) / (2 * bend), -0.5, 0.5)) / rate_hz


def _near_received(signal_mv: Floats, rate_hz: float, times_s: Floats) -> Bools:
    """False for a peak with hardly a real sample near it, which a bridged gap made."""
    return is_received(_around(signal_mv, rate_hz, times_s, QRS_S / 2)[1]).mean(axis=1) > 0.25
