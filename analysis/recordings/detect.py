"""The beats or blinks of a whole recording, on its own clock."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.channels import pick_channels, pick_ecg
from analysis.recordings.detectors.beats import detect_beats
from analysis.recordings.detectors.blinks import detect_blinks
from analysis.recordings.listed import listed_times_s
from analysis.recordings.quality import ChannelQuality, assess_channel
from analysis.recordings.recording import NOT_WAVEFORMS, Channel, Kind, Recording

# A detector often finds real events in a short bad span, and only noise in a long one.
LONG_BAD_S = 10.0


@dataclass(frozen=True, eq=False)
class Found:
    """`quality` is that of the channel that was searched."""

    times_s: Floats
    quality: ChannelQuality


def beats_in(recording: Recording, name: str = "") -> Found:
    """The R peaks in the named channel, or else in the best ECG lead, or else those listed."""
    if found := _listed(recording, name, Kind.BEATS, unless=Kind.ECG):
        return found
    if not (name or recording.of_kind(Kind.ECG)) and recording.of_kind(Kind.HEART_RATE):
        raise InputError("The recording holds a heart rate, but not the time of each beat.")
    channel = pick_channels(recording, [name])[0] if name else pick_ecg(recording)
    times_s = detect_beats(channel.samples, channel.rate_hz)
    return _trusted(recording, replace(channel, kind=Kind.ECG), times_s)


def blinks_in(recording: Recording, name: str = "") -> Found:
    """The blinks in the named channel, or else those listed, or else in the best forehead one."""
    if found := _listed(recording, name, Kind.BLINKS):
        return found
    (channel,) = pick_channels(recording, [name] if name else [])
    blinks = detect_blinks(channel.samples, channel.rate_hz, in_uv=channel.unit == "uV")
    return _trusted(recording, channel, np.array([blink.time_s for blink in blinks]))


def _listed(
    recording: Recording, name: str, kind: Kind, unless: Kind | None = None
) -> Found | None:
    """Events that need no detector. None if there is a waveform to search."""
    channels = pick_channels(recording, [name]) if name else recording.of_kind(kind)
    if not channels or (not name and unless and recording.of_kind(unless)):
        return None
    if channels[0].kind == kind:
        return Found(listed_times_s(channels[0]), assess_channel(channels[0], recording.flagged))
    if channels[0].kind in NOT_WAVEFORMS:
        raise InputError(f"{channels[0].name} is no waveform, and holds no {kind}.")
    return None


def _trusted(recording: Recording, channel: Channel, times_s: Floats) -> Found:
    quality, times_s = assess_channel(channel, recording.flagged), times_s + channel.start_s
    kept = np.ones(len(times_s), dtype=bool)
    for span in quality.spans:
        if span.end_s - span.start_s >= min(LONG_BAD_S, 0.9 * (channel.end_s - channel.start_s)):
            kept &= (times_s < span.start_s) | (times_s > span.end_s)
    return Found(times_s[kept], quality)
