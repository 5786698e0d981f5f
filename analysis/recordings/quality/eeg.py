"""The rules that judge each second of EEG by its spectrum and its slow swings."""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.recordings.detectors.blinks import blink_mask, find_blinks
from analysis.recordings.quality.seconds import ALPHA, BETA, FAST, SLOW, TOP, Spectra, Verdicts
from analysis.recordings.recording import Reason
from analysis.samples import drift, middle, moving_mean, thin, thinning

# Densities are in uV²/Hz. Scalp EEG has 0.1 to 1 at 25-45 Hz, and about 1 at 8-24 Hz.
TYPICAL_DENSITY = 1.0
FLAT_DENSITY = 0.002
MILD_DENSITY, BURST_DENSITY, DROWNING_DENSITY = 0.5, 4.0, 40.0
# Multiples of the channel's own quiet level.
MILD_RISE, BURST_RISE = 5.0, 15.0
# Dry electrodes often pick up a millivolt of hum, and a notch still recovers the EEG under it.
MILD_HUM_UV, DROWNING_HUM_UV = 15.0, 5000.0
SWING_UV, SWING_RISE, HUGE_SWING_UV = 200.0, 4.0, 800.0
WHITE_WINDOW_S, MAX_WHITE_SPREAD = 11, 0.7


def assumed_gain(spectra: Spectra, judged: Bools) -> float:
    """Microvolts per unit for a channel of unknown unit, taking its usual second to be typical."""
    levels = spectra.density[[ALPHA, BETA]].mean(axis=0)[judged]
    floor = 1e-3 * spectra.density.max(axis=0)[judged]
    level = np.median(np.maximum(levels, floor)) if judged.any() else 0
    return float(np.sqrt(TYPICAL_DENSITY / level)) if level > 0 else 1.0


def judge_spectra(spectra: Spectra, judged: Bools) -> tuple[Verdicts, Verdicts]:
    """What spoils each second, in order of precedence, and what is only worth a warning."""
    density, fast, hum_uv = spectra.density, spectra.density[FAST], np.sqrt(spectra.hum)
    flat = density[: FAST + 1].max(axis=0) < FLAT_DENSITY
    judged = judged & ~flat
    quiet = np.quantile(fast[judged], 0.25) if judged.any() else 0.0
    loud = (fast > DROWNING_DENSITY) | (fast > max(BURST_DENSITY, BURST_RISE * quiet))
    # Brain waves weaken with frequency, and muscle does not. A jolt is strongest in the slow band.
    rising = fast > 2 * density[[SLOW, ALPHA]].mean(axis=0)
    loud |= rising & (fast > DROWNING_DENSITY / 2)
    burst = (fast > MILD_RISE * quiet) & (density[SLOW] < 20 * fast)
    hum = spectra.hum > np.maximum(MILD_HUM_UV**2, 60 * fast)
    white = _is_level(density, judged)
    # Quiet forehead EEG can be level up to 45 Hz. When it is loud, it is noise behind a filter.
    if quiet > BURST_DENSITY:
        white |= _is_level(density[:TOP], judged)
    faults = {
        Reason.MAINS_HUM: (hum_uv > DROWNING_HUM_UV) | (hum & (flat | white)),
        Reason.FLAT: flat,
        Reason.NOISE: white | (loud & ~rising & (fast <= MILD_RISE * quiet)),
        Reason.MUSCLE: loud & (rising | burst),
        Reason.MOVEMENT: loud,
    }
    mild = (burst | rising) & (fast > MILD_DENSITY)
    return faults, {Reason.MAINS_HUM: hum, Reason.MUSCLE: mild}


def _is_level(density: Floats, judged: Bools) -> Bools:
    """Seconds amid a spectrum that is the same in all the bands given, as white noise is."""
    from scipy.ndimage import maximum_filter1d

    white = np.zeros(len(judged), dtype=bool)
    density = density[density.any(axis=1)][:, judged]
    if len(density) < 4 or not judged.any():
        return white
    shares = density / (density.sum(axis=0) + 1e-300)
    means = moving_mean(shares, WHITE_WINDOW_S)
    # Fewer seconds give rougher estimates.
    limit = 1 + 0.9 * np.sqrt(WHITE_WINDOW_S / min(WHITE_WINDOW_S, judged.sum()))
    level = means.max(axis=0) < limit * means.min(axis=0)
    # EEG falls and muscle rises, so a mix of the two can be level on average, but no second is.
    level &= moving_mean(np.log(shares + 1e-9).std(axis=0), WHITE_WINDOW_S) < MAX_WHITE_SPREAD
    # A window is level only when all of it is noise, so the verdict reaches towards its ends.
    white[judged] = maximum_filter1d(level, WHITE_WINDOW_S - 2) & (shares.max(axis=0) < 0.6)
    return white


def find_swings(samples: Floats, rate_hz: float, width: int, gain: float) -> Bools:
    """The seconds of `width` samples with a slow swing far beyond EEG that is not a blink."""
    factor = thinning(rate_hz)
    slow, slow_hz = thin(samples, factor) * gain, rate_hz / factor
    opens = np.arange(0, len(samples), width) // factor
    # Most recordings have no swing at all, and need neither the filters nor the blink detector.
    if _ranges(slow, opens).max() <= SWING_UV:
        return np.zeros(len(opens), dtype=bool)
    waves = moving_mean(slow - drift(slow, slow_hz), 0.05 * slow_hz)
    if not _too_wide(waves, opens).any():
        return np.zeros(len(opens), dtype=bool)
    blinks = find_blinks(slow, slow_hz, in_uv=True)
    margin = round(0.1 * slow_hz)
    in_blink = blink_mask(blinks, len(slow), before=margin, after=3 * margin)
    return _too_wide(np.where(in_blink, 0, waves), opens)


def _ranges(waves: Floats, opens: Ints) -> Floats:
    return np.maximum.reduceat(waves, opens) - np.minimum.reduceat(waves, opens)


def _too_wide(waves: Floats, opens: Ints) -> Bools:
    ranges = _ranges(waves, opens)
    return ranges > min(max(SWING_RISE * middle(ranges), SWING_UV), HUGE_SWING_UV)
