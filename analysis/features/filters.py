"""The cleaning stage of the pipeline, for EEG."""

from dataclasses import replace
from fractions import Fraction
from typing import Protocol

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.cleaning import bridge_gaps, clean_eeg
from analysis.recordings.recording import Channel, Kind

PASS_BAND_HZ = (2.0, 40.0)
BUTTERWORTH_ORDER = 10
# Clocks drift by less than this, and resampling for it would only cost time.
SAME_RATE = 0.002


class Cleaning(Protocol):
    @property
    def remove_blinks(self) -> bool: ...
    @property
    def rate_hz(self) -> int: ...
    @property
    def band_pass(self) -> bool: ...
    @property
    def band_pass_filter(self) -> str: ...
    @property
    def remove_spikes(self) -> bool: ...
    @property
    def spike_low_uv(self) -> float: ...
    @property
    def spike_high_uv(self) -> float: ...


def clean_channel(channel: Channel, method: Cleaning) -> Channel:
    """A channel without NaN. EEG is also centred on zero and cleaned as the method says.

    Listed beats keep their gaps, across which no interval is known.
    """
    if channel.kind == Kind.BEATS:
        return channel
    if channel.kind != Kind.EEG:
        return replace(channel, samples=bridge_gaps(channel.samples))
    samples = bridge_gaps((clean_eeg(channel) if method.remove_blinks else channel).samples)
    if not method.remove_blinks:
        samples = centred(samples, channel.rate_hz)
    channel = replace(channel, samples=samples.astype(np.float32, copy=False))
    if method.rate_hz:
        channel = resample(channel, method.rate_hz)
    samples = channel.samples
    if method.band_pass:
        samples = band_pass(samples, channel.rate_hz, method.band_pass_filter)
    if method.remove_spikes:
        samples = remove_spikes(samples, method.spike_low_uv, method.spike_high_uv)
    return replace(channel, samples=samples)


def centred(samples: Floats, rate_hz: float) -> Floats:
    """Without the electrode's offset, which wanders in amplifiers that have no high-pass filter."""
    from scipy.ndimage import median_filter

    width = max(1, min(len(samples), round(rate_hz)))
    n_whole = len(samples) // width
    means = samples[: n_whole * width].reshape(n_whole, width).mean(axis=1)
    levels = median_filter(means, 5, mode="nearest")
    # A line from each second's level to the next one's, in one product.
    knots = np.concatenate([levels[:1], levels, levels[-1:], levels[-1:]])
    ramp = np.arange(width, dtype=levels.dtype) / width
    lines = np.column_stack([knots[:-1], knots[1:]]) @ np.array([1 - ramp, ramp])
    offsets = lines.ravel()[width // 2 :][: len(samples)]
    return np.subtract(samples, offsets, out=offsets)


def resample(channel: Channel, rate_hz: float) -> Channel:
    from scipy.signal import resample_poly

    if abs(channel.rate_hz / rate_hz - 1) < SAME_RATE:
        return channel
    ratio = max(Fraction(rate_hz / channel.rate_hz).limit_denominator(256), Fraction(1, 256))
    samples = resample_poly(channel.samples, ratio.numerator, ratio.denominator)
    return replace(channel, samples=samples, rate_hz=channel.rate_hz * float(ratio))


def band_pass(samples: Floats, rate_hz: float, how: str) -> Floats:
    """2 to 40 Hz with no delay, by a Butterworth filter or by zeroing DFT bins."""
    from scipy.fft import irfft, rfft, rfftfreq
    from scipy.signal import butter, sosfiltfilt

    low_hz, high_hz = PASS_BAND_HZ[0], min(PASS_BAND_HZ[1], 0.49 * rate_hz)
    if how == "dft":
        hz = rfftfreq(len(samples), 1 / rate_hz)
        return irfft(rfft(samples) * ((hz >= low_hz) & (hz <= high_hz)), len(samples))
    # A band-pass design doubles the order that it is given.
    sections = butter(BUTTERWORTH_ORDER // 2, [low_hz, high_hz], "band", fs=rate_hz, output="sos")
    padding = min(len(samples) - 1, round(rate_hz))
    return sosfiltfilt(sections, samples, padlen=padding).astype(samples.dtype)


def remove_spikes(samples: Floats, low: float, high: float) -> Floats:
    """Zero each half-wave, from one zero crossing to the next, that passes a threshold."""
    positive = samples > 0
    opens = np.flatnonzero(np.append(True, positive[1:] != positive[:-1]))
    beyond = (samples < low) | (samples > high)
    # Only the first sample of each excursion is looked up.
    beyond[1:] &= ~beyond[:-1] | (positive[1:] != positive[:-1])
    kept = np.ones(len(opens), dtype=bool)
    kept[np.searchsorted(opens, np.flatnonzero(beyond), "right") - 1] = False
    return samples * np.repeat(kept, np.diff(opens, append=len(samples)))
