"""Finding blinks in forehead EEG."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.samples import (
    bridge_gaps,
    middle,
    moving_mean,
    robust_sd,
    runs,
    thin,
    thinning,
)

MIN_RATE_HZ = 25.0
MIN_BLINK_UV = 30.0
# The eye's dipole cannot make more than this at the scalp: a larger swing is the electrode moving.
MAX_BLINK_UV = 1000.0
MIN_SDS = 4.5
MAX_HALF_WIDTH_S = 0.38
REACH_S = 0.35


@dataclass(frozen=True)
class Blink:
    """Seconds from the signal's first sample. `time_s` is the peak."""

    time_s: float
    start_s: float
    end_s: float


def detect_blinks(signal_uv: Floats, rate_hz: float, *, in_uv: bool = True) -> list[Blink]:
    """The blinks in one raw or filtered channel, shape (samples,), in order. NaN is a gap.

    A blink is a smooth bump of either sign that stands well out of the background and comes back
    down. The undershoot that a headset's high-pass filter adds belongs to the same blink. With
    `in_uv=False` the unit is unknown, and only the background sets the threshold.
    """
    if not MIN_RATE_HZ <= rate_hz < np.inf:
        raise InputError(f"Blinks need {MIN_RATE_HZ:g} Hz or more, not {rate_hz:g} Hz.")
    if len(signal_uv) < rate_hz:
        return []
    factor = thinning(rate_hz)
    slow = thin(bridge_gaps(np.asarray(signal_uv, dtype=float)), factor)
    times_s = find_blinks(slow, rate_hz / factor, in_uv=in_uv) * factor / rate_hz
    return [Blink(*row) for row in np.minimum(times_s, len(signal_uv) / rate_hz).tolist()]


def find_blinks(slow: Floats, rate_hz: float, *, in_uv: bool) -> Ints:
    """Peak, start and end indices, shape (blinks, 3), in a gapless signal near 64 Hz."""
    if len(slow) < rate_hz or rate_hz < MIN_RATE_HZ:
        return np.empty((0, 3), dtype=int)
    # A mean over 0.1 s cancels alpha waves, and leaves most of a blink.
    smooth = moving_mean(slow - slow[0], 0.1 * rate_hz)
    bumps = smooth - moving_mean(smooth, 0.6 * rate_hz)
    floor = 0.6 * MIN_BLINK_UV if in_uv else 1e-9 * np.abs(slow).max()
    peaks = _main_lobes(bumps, rate_hz, max(floor, MIN_SDS * _background_sd(bumps, rate_hz)))
    reach = np.arange(round(REACH_S * rate_hz) + 1)
    sign = np.sign(bumps[peaks])[:, None]
    before, after = (
        sign * (smooth[peaks, None] - smooth.take(peaks[:, None] + side * reach, mode="clip"))
        for side in (-1, 1)
    )
    rise, fall = before.max(axis=1), after.max(axis=1)
    height = np.minimum(rise, fall)
    left, right = ((drop >= height[:, None] / 2).argmax(axis=1) for drop in (before, after))
    # A glance or an electrode pop is a step: it does not come back.
    blink = (height > 0.3 * np.maximum(rise, fall)) & (height > 0.6 * np.abs(bumps[peaks]))
    blink &= left + right - 1 <= MAX_HALF_WIDTH_S * rate_hz
    blink &= np.abs(bumps[peaks]) > 1.5 * _roughness(slow, peaks, rate_hz)
    if in_uv:
        blink &= (height >= MIN_BLINK_UV) & (height <= MAX_BLINK_UV)
    undershoot = np.where(fall > 1.25 * rise, round(0.25 * rate_hz), 0)
    found = np.column_stack([peaks, peaks - 2 * left, peaks + 2.5 * right + undershoot])
    return np.clip(found[blink], 0, len(slow) - 1).astype(int)


def blink_mask(blinks: Ints, n_samples: int, *, before: int, after: int) -> Bools:
    """True from `before` samples ahead of each of `find_blinks`' spans to `after` past it."""
    mask = np.zeros(n_samples, dtype=bool)
    for _, start, end in blinks.tolist():
        mask[max(0, start - before) : end + after + 1] = True
    return mask


def _background_sd(bumps: Floats, rate_hz: float) -> float:
    """The spread between blinks, even for someone who blinks most of the time."""
    width = round(rate_hz / 2)
    power = np.mean(bumps[: len(bumps) // width * width].reshape(-1, width) ** 2, axis=1)
    alive = np.sort(power[power > 1e-6 * middle(power)])
    if not alive.size:
        return 0.0
    # In Gaussian EEG, the quietest tenth of half seconds has about half of the overall spread.
    return min(robust_sd(bumps), 2.2 * float(np.sqrt(alive[len(alive) // 10])))


def _main_lobes(bumps: Floats, rate_hz: float, threshold: float) -> Ints:
    """Peaks of either sign that are not the undershoot or ripple of a neighbour."""
    from scipy.signal import find_peaks

    # Levelling all that lies below the threshold leaves few peaks to examine.
    ups, downs = (
        find_peaks(np.maximum(side, threshold), distance=0.2 * rate_hz)[0]
        for side in (bumps, -bumps)
    )
    peaks = np.sort(np.concatenate([ups, downs]))
    sign, size = np.sign(bumps[peaks]), np.abs(bumps[peaks])
    claim = size * np.where(sign == _usual_sign(bumps, peaks, rate_hz), 1.5, 1.0)
    main = np.ones(len(peaks), dtype=bool)
    for shift in (-3, -2, -1, 1, 2, 3):
        other = np.minimum(np.maximum(np.arange(len(peaks)) + shift, 0), len(peaks) - 1)
        apart_s = np.abs(peaks[other] - peaks) / rate_hz
        main &= ~((apart_s < 0.45) & (sign[other] != sign) & (claim[other] > claim))
        main &= ~((apart_s < 0.7) & (size[other] > 2.5 * size))
    return peaks[main]


def _usual_sign(bumps: Floats, peaks: Ints, rate_hz: float) -> float:
    """The side on which the peaks are sharper: lids close faster than filters recover."""
    if not peaks.size:
        return 1.0
    step = max(1, round(0.08 * rate_hz))
    beside = bumps.take(peaks - step, mode="clip") + bumps.take(peaks + step, mode="clip")
    sharpness = 2 * bumps[peaks] - beside
    limit = np.sort(np.abs(sharpness))[int(0.9 * (len(sharpness) - 1))]
    return 1.0 if np.sum(np.clip(sharpness, -limit, limit) ** 3) >= 0 else -1.0


def _roughness(slow: Floats, peaks: Ints, rate_hz: float) -> Floats:
    """The size of fast waves around each peak, where a burst of noise would show."""
    reach = round(0.25 * rate_hz)
    around = slow.take(peaks[:, None] + np.arange(-reach, reach + 1), mode="clip")
    return np.sqrt(np.mean(np.diff(around, 2, axis=1) ** 2, axis=1) / 6)


def threshold_blinks(
    signals_uv: Floats,
    rate_hz: float,
    *,
    polarity: Literal["positive", "negative", "both"] = "both",
    merge_s: float = 0.3,
    sd_uv: float | None = None,
) -> list[Blink]:
    """The detector of Hoffmann, "EEG Signal Processing and Emotiv's Neuro Headset" (2010).

    Samples beyond 3.5 standard deviations are joined when within `merge_s`, and each interval is
    widened while the signal stays at 0.5 or more. Give it drift-free eye channels, shape (samples,)
    or (channels, samples); the result is their union. Unlike the thesis's pseudocode it centres the
    signal (on the median), opens a first interval anywhere and can see negative blinks.
    """
    channels = np.atleast_2d(np.asarray(signals_uv, dtype=float))
    if not channels.size:
        return []
    inside, tallest = np.zeros(channels.shape[1], dtype=bool), np.zeros(channels.shape[1])
    for channel in map(bridge_gaps, channels):
        centred = (channel - np.median(channel)) / (sd_uv or channel.std() or 1.0)
        sds = {"positive": centred, "negative": -centred, "both": np.abs(centred)}[polarity]
        inside |= _widened(sds, round(merge_s * rate_hz))
        tallest = np.maximum(tallest, sds)
    return [
        Blink((a + int(tallest[a:b].argmax())) / rate_hz, a / rate_hz, (b - 1) / rate_hz)
        for a, b in np.column_stack(runs(inside)).tolist()
    ]


def _widened(sds: Floats, merge: int) -> Bools:
    marks = np.flatnonzero(sds > 3.5)
    inside = np.zeros(len(sds), dtype=bool)
    opens, closes = runs(sds >= 0.5)
    for group in np.split(marks, np.flatnonzero(np.diff(marks) > merge) + 1) if marks.size else ():
        first, last = np.searchsorted(opens, group[[0, -1]], side="right") - 1
        inside[opens[first] : closes[last]] = True
    return inside
