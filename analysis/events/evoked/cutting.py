"""From a session's signals to its evoked trials."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.events.event import Event
from analysis.events.settings import Settings
from analysis.events.signals import Fault, Signals
from analysis.events.trials import Trials, Who, has_wrong_length
from analysis.recordings.recording import Channel

RATE_HZ = 100
BEFORE_S = 0.1
QUIET_GAP_S = 1.0
# Tan (2012) gives no order, so 4 is taken; Hoffmann (2010) uses one second-order section.
ORDERS = {(0.1, 20.0): 4, (1.0, 12.0): 2, (2.0, 8.0): 1}
DETECTOR_BAND_HZ = (1.0, 12.0)
DETECTOR_TIMES_S = np.arange(26) / 32
SWING_UV, SWING_RISE = 100.0, 3.0


def evoked_times_s(settings: Settings) -> Floats:
    return np.arange(-round(BEFORE_S * RATE_HZ), round(settings.evoked_s * RATE_HZ) + 1) / RATE_HZ


def has_quiet_gaps(events: Sequence[Event]) -> Bools:
    """Whether each event but the first comes after the one before, and its response, is over."""
    onsets = [event for event in events if event.onset]
    ends_s = [e.time_s + max(e.duration_s + BEFORE_S, QUIET_GAP_S) for e in onsets[:-1]]
    return np.array([event.time_s for event in onsets[1:]]) >= np.array(ends_s) - 1e-6


def cut_evoked(
    signals: Signals, events: Sequence[Event], settings: Settings, who: Who, *, baseline: bool
) -> tuple[Trials, Trials]:
    """The trials twice: with each channel's wave, and with its features for the detector."""
    events = [event for event in events if event.onset]
    onsets_s, times_s = np.array([event.time_s for event in events]), evoked_times_s(settings)
    lengths_s = np.full(len(events), settings.evoked_s)
    if settings.shortest_s:
        lengths_s = np.minimum(lengths_s, [event.duration_s for event in events])
    spans_s = np.column_stack([onsets_s - BEFORE_S, onsets_s + lengths_s])
    faults = signals.faults(*spans_s.T)
    faults[has_wrong_length(events, settings.shortest_s, settings.longest_s)] = Fault.WRONG_LENGTH
    waves, features = {}, {}
    for site, channel in signals.channels.items():
        features[site] = _sampled(channel, DETECTOR_BAND_HZ, onsets_s[:, None] + DETECTOR_TIMES_S)
        wave = _sampled(channel, settings.evoked_band_hz, onsets_s[:, None] + times_s)
        wave -= baseline * wave[:, times_s < 0].mean(axis=1, keepdims=True)
        faults[(faults == "") & _too_large(wave, channel.unit)] = Fault.TOO_LARGE
        wave[times_s > lengths_s[:, None] + 1e-9] = np.nan
        waves[site] = wave
    trials = Trials.of(events, spans_s, faults, who)
    return replace(trials, values=waves), replace(trials, values=features)


def band_passed(channel: Channel, band_hz: tuple[float, float]) -> Floats:
    """Filtered both ways, so that no peak is delayed."""
    from scipy.signal import butter, sosfiltfilt

    sections = butter(ORDERS[band_hz], band_hz, "bandpass", fs=channel.rate_hz, output="sos")
    padding = min(len(channel.samples) - 1, round(3 * channel.rate_hz / band_hz[0]))
    # An odd mirror would turn the first sample's noise into a step, which rings for seconds.
    return sosfiltfilt(sections, channel.samples, padtype="even", padlen=padding)


def _sampled(channel: Channel, band_hz: tuple[float, float], times_s: Floats) -> Floats:
    samples, places = band_passed(channel, band_hz), (times_s - channel.start_s) * channel.rate_hz
    return np.interp(places, np.arange(len(samples)), samples).astype(np.float32)


def _too_large(waves: Floats, unit: str) -> Bools:
    """Beyond 100 µV from peak to peak, and far beyond this channel's usual trial."""
    swings = np.ptp(waves, axis=1)
    usual = np.median(swings) if len(swings) else 0.0
    return swings > max(SWING_UV if unit == "uV" else 0.0, SWING_RISE * usual)
