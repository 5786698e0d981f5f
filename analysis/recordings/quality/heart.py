"""The rules that judge listed beats, listed blinks and a device's heart rate."""

import numpy as np

from analysis.arrays import Bools
from analysis.recordings.build import spans_where
from analysis.recordings.pulse import rate_steps
from analysis.recordings.recording import BadSpan, Channel, Kind, Reason


def find_list_faults(channel: Channel) -> list[BadSpan]:
    missing = np.isnan(channel.samples)
    faults = {Reason.NO_READING: missing}
    if channel.kind != Kind.BLINKS:
        faults[Reason.ODD_BEATS] = _implausible(channel) & ~missing
    return [
        span
        for reason, bad in faults.items()
        for span in spans_where(bad, channel.rate_hz, reason, channel.name, channel.start_s)
    ]


def _implausible(channel: Channel) -> Bools:
    edges_s, bpm = rate_steps(channel)
    if np.isnan(bpm).all():
        return np.ones(len(channel.samples), dtype=bool)
    times_s = channel.start_s + (np.arange(len(channel.samples)) + 0.5) / channel.rate_hz
    odd = np.isnan(bpm)[np.clip(np.searchsorted(edges_s, times_s) - 1, 0, len(bpm) - 1)]
    # The sample of a beat that borders a gap lies partly in the gap, through no fault of the beat.
    return odd & ~_borders_gap(channel) if channel.kind == Kind.BEATS else odd


def _borders_gap(channel: Channel) -> Bools:
    missing = np.pad(np.isnan(channel.samples), 1)
    return missing[:-2] ^ missing[2:]
