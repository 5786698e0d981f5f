"""The rules that judge each second of ECG and of skin conductance."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.recordings.cleaning.hum import estimate_hum, hum_lines
from analysis.recordings.quality.seconds import Verdicts, by_second
from analysis.recordings.recording import Reason
from analysis.samples import moving_mean, thin

# Gaussian noise has a kurtosis of 3; QRS complexes lift it far higher.
MIN_ECG_KURTOSIS = 3.8
MIN_SKIN_US, MAX_SKIN_US = 0.01, 100.0
# Sweat dries over seconds, and no response triples the level at once. Both are shares of the level.
MAX_FALL, MAX_RISE = 0.4, 0.7
MIN_JUMP_US = 0.2
SKIN_WINDOW_S = 11


def lacks_beats(ecg: Floats, rate_hz: float, width: int) -> Bools:
    """Seconds amid five whose slopes have no spikes, as in noise or hum."""
    if lines_hz := hum_lines(ecg, rate_hz):
        ecg = ecg - estimate_hum(ecg, rate_hz, lines_hz)
    factor = max(1, round(rate_hz / 128))
    smooth = moving_mean(thin(ecg, factor), 0.025 * rate_hz / factor)
    slopes = np.diff(moving_mean(smooth, 0.025 * rate_hz / factor), prepend=smooth[0]) ** 2
    opens = np.arange(0, len(ecg), width) // factor
    counts = np.maximum(np.diff(opens, append=len(slopes)), 1)
    second, fourth = (
        np.convolve(np.pad(np.add.reduceat(power, opens) / counts, 2, "symmetric"), [0.2] * 5)[4:-4]
        for power in (slopes, slopes**2)
    )
    return fourth < MIN_ECG_KURTOSIS * second**2


def judge_skin(samples: Floats, width: int, *, in_us: bool) -> Verdicts:
    """With an unknown unit, the channel's usual level is taken to be 2 uS."""
    seconds = by_second(samples, width)
    levels = seconds.mean(axis=1, dtype=float)
    usual = float(np.median(np.abs(levels)))
    us_per_unit = 1.0 if in_us or not usual else 2 / usual
    seconds, levels = seconds * us_per_unit, levels * us_per_unit
    return {
        Reason.FLAT: np.abs(seconds).max(axis=1) < MIN_SKIN_US,
        Reason.RAILED: (levels > MAX_SKIN_US) & in_us,
        Reason.NOISE: _jitters(seconds, levels),
        # An amplifier that filters the level out leaves nothing to compare a jump with.
        Reason.MOVEMENT: _jumps(levels) & (np.quantile(levels, 0.1) > -MIN_SKIN_US),
    }


def _jitters(seconds: Floats, levels: Floats) -> Bools:
    """Seconds amid a signal that changes as much within a second as it does in ten."""
    within = seconds.var(axis=1, dtype=float)
    between = (levels - moving_mean(levels, SKIN_WINDOW_S)) ** 2
    rough = moving_mean(within, SKIN_WINDOW_S) > moving_mean(between, SKIN_WINDOW_S)
    large = within > np.maximum(0.1 * np.abs(levels), MIN_JUMP_US / 2) ** 2
    return rough & (moving_mean(large * 1.0, SKIN_WINDOW_S) > 0.5)


def _jumps(levels: Floats) -> Bools:
    """The seconds on both sides of a change that is faster than sweat."""
    steps, higher = np.diff(levels), np.maximum(levels[1:], levels[:-1])
    sudden = np.abs(steps) > np.maximum(
        np.where(steps < 0, MAX_FALL, MAX_RISE) * higher, MIN_JUMP_US
    )
    return np.append(sudden, False) | np.append(False, sudden)
