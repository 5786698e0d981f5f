"""Heartbeats and blinks that a device or a file lists, held as channels.

A sample is 0 where nothing happened, and NaN where nobody was looking. One that holds an event is
1 plus the share of the sample that had passed by then, which keeps the event's exact time. So a
list is cut, stored, exported and flagged as any signal is, and a gap stays a gap.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.recordings import limits
from analysis.recordings.recording import Channel, Kind

RATE_HZ = 50.0
NAMES = {Kind.BEATS: "Beats", Kind.BLINKS: "Blinks"}
# A longer wait for a beat is a stretch that the list leaves out.
GAP_S = 5.0
# Hardly anyone stares for this long: the tracker had lost the eyes.
LONGEST_STARE_S = 120.0


def listed_channel(kind: Kind, times_s: Floats, watched_s: Iterable[Iterable[float]]) -> Channel:
    """At least one event, and the (start, end) of each stretch in which none was missed."""
    stretches_s = np.array([list(pair) for pair in watched_s], dtype=float).reshape(-1, 2)
    edges_s = np.append(times_s, stretches_s)
    limits.check_shape(1, max(np.ptp(edges_s), np.abs(edges_s).max()) * RATE_HZ, RATE_HZ)
    first = math.floor(edges_s.min() * RATE_HZ)
    samples = np.full(math.floor(edges_s.max() * RATE_HZ) + 1 - first, np.nan, np.float32)
    for start, end in (np.floor(stretches_s * RATE_HZ).astype(int) - first).tolist():
        samples[start : end + 1] = 0
    shares, slots = np.modf(times_s * RATE_HZ - first)
    samples[np.minimum(slots.astype(int), len(samples) - 1)] = 1 + shares
    return Channel(NAMES[kind], kind, "", RATE_HZ, samples, first / RATE_HZ)


def beats_channel(stretches_s: Iterable[Floats]) -> Channel:
    """Each array holds the times of beats that followed one another with none missed."""
    stretches = [times_s for times_s in stretches_s if len(times_s)]
    watched_s = [(times_s.min(), times_s.max()) for times_s in stretches]
    return listed_channel(Kind.BEATS, np.concatenate(stretches), watched_s)


def blinks_channel(times_s: Floats, end_s: float) -> Channel:
    """Blinks in order, from a list that began at 0 and went on until `end_s`."""
    edges_s = np.concatenate([[min(0.0, times_s[0])], times_s, [math.floor(end_s) + 0.999]])
    pairs_s = np.column_stack([edges_s[:-1], np.maximum(edges_s[1:], edges_s[:-1])])
    return listed_channel(Kind.BLINKS, times_s, pairs_s[np.diff(edges_s) <= LONGEST_STARE_S])


def listed_times_s(channel: Channel) -> Floats:
    """The events of a channel of beats or blinks, on the recording's clock."""
    slots = np.flatnonzero(channel.samples >= 1)
    shares = np.minimum(channel.samples[slots].astype(float) - 1, 1)
    return channel.start_s + (slots + shares) / channel.rate_hz


def unbroken(channel: Channel) -> Bools:
    """For each event but the first, whether there is no gap between it and the one before."""
    return np.diff(np.cumsum(np.isnan(channel.samples))[channel.samples >= 1]) == 0


def on_grid_of(channel: Channel, other: Channel) -> Channel:
    """The same events, in samples that line up with those of `other`."""
    steps = (channel.start_s - other.start_s) * channel.rate_hz
    start_s = other.start_s + math.floor(steps) / channel.rate_hz
    shares, slots = np.modf((listed_times_s(channel) - start_s).clip(0) * channel.rate_hz)
    samples = np.append(channel.samples, channel.samples[-1:]) * 0
    samples[np.minimum(slots.astype(int), len(samples) - 1)] = 1 + shares
    return replace(channel, samples=samples, start_s=start_s)
