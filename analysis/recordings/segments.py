"""Pauses and cuts, which some formats close up and only mark."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.recordings import limits
from analysis.recordings.assemble import check_not_empty
from analysis.recordings.recording import Channel, Recording


def open_gaps(recording: Recording, gaps: Sequence[tuple[float, float]]) -> Recording:
    """Put back each gap, given as its time on the closed-up clock and its length in seconds."""
    if not gaps:
        return recording
    at_s, lengths_s = np.array(sorted(gaps)).T
    shifts_s = np.append(0, np.cumsum(lengths_s))
    for channel in recording.channels:
        length = len(channel.samples) + shifts_s[-1] * channel.rate_hz
        limits.check_shape(len(recording.channels), length, channel.rate_hz)
        check_not_empty(len(recording.channels), len(channel.samples), length)
    markers = (
        replace(m, time_s=m.time_s + float(shifts_s[np.searchsorted(at_s, m.time_s, "right")]))
        for m in recording.markers
    )
    note = f"It was paused or cut {len(gaps)} time(s); those {shifts_s[-1]:.4g} s are left missing."
    return replace(
        recording,
        channels=tuple(_opened(channel, at_s, lengths_s) for channel in recording.channels),
        markers=tuple(markers),
        problems=(*recording.problems, note),
    )


def _opened(channel: Channel, at_s: Floats, lengths_s: Floats) -> Channel:
    at = np.clip(np.ceil(at_s * channel.rate_hz - 1e-6), 0, len(channel.samples)).astype(np.int64)
    places = np.repeat(at, np.rint(lengths_s * channel.rate_hz).astype(np.int64))
    return replace(channel, samples=np.insert(channel.samples, places, np.nan))
