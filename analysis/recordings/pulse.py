"""Heart rate, from beats or from a device's own readings."""

import math

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.recordings import limits
from analysis.recordings.listed import listed_times_s, unbroken
from analysis.recordings.recording import Channel, Kind

INTERVAL_S = (0.25, 2.5)
RATE_BPM = (60 / INTERVAL_S[1], 60 / INTERVAL_S[0])
# An interval this far from its neighbours' median holds a missed, false or ectopic beat.
ODD_INTERVAL = 0.3
# Breathing out can lengthen an interval by more than half. A missed beat doubles it.
MISSED_BEAT = 1.7
# Readings further apart than this many of their usual steps have a gap between them.
GAP_STEPS = 3.2


def is_normal(intervals_s: Floats) -> Bools:
    """Which of these intervals, in order and with no NaN, a seated person's heart could make."""
    possible = (intervals_s > INTERVAL_S[0]) & (intervals_s < INTERVAL_S[1])
    usual_s = _usual(intervals_s)
    return possible & (np.abs(intervals_s - usual_s) < ODD_INTERVAL * usual_s)


def trusted_intervals_s(beats_s: Floats, followed: Bools | None = None) -> Floats:
    """From each beat to the next; NaN across a gap, where `followed` is false, or if in doubt."""
    intervals_s = np.diff(beats_s)
    known = intervals_s < INTERVAL_S[1]
    known &= True if followed is None else followed
    ratios = np.full(len(intervals_s), np.nan)
    ratios[known] = intervals_s[known] / _usual(intervals_s[known])
    # Beside a false or early beat, the other interval is wrong too, but may pass for a true one.
    short = np.pad((ratios < 1 - ODD_INTERVAL) | (intervals_s <= INTERVAL_S[0]), 1)
    trusted = (ratios < MISSED_BEAT) & ~(short[:-2] | short[1:-1] | short[2:])
    return np.where(trusted, intervals_s, np.nan)


def listed_intervals(channel: Channel) -> tuple[Floats, Floats]:
    """A channel's beats on the recording's clock, and their `trusted_intervals_s`."""
    beats_s = listed_times_s(channel)
    return beats_s, trusted_intervals_s(beats_s, unbroken(channel))


def rate_steps(channel: Channel) -> tuple[Floats, Floats]:
    """Times, and the rate in bpm from each to the next, for listed beats or a device's readings.

    The rate is NaN where it is unknown or cannot be true.
    """
    if channel.kind == Kind.BEATS:
        beats_s, intervals_s = listed_intervals(channel)
        return beats_s, 60 / intervals_s
    bpm = channel.samples.astype(float)
    known = (bpm > RATE_BPM[0]) & (bpm < RATE_BPM[1])
    known[known] = is_normal(60 / bpm[known])
    return channel.start_s + np.arange(len(bpm) + 1) / channel.rate_hz, np.where(known, bpm, np.nan)


def beat_to_beat_bpm(channel: Channel) -> Floats:
    """For each sample of listed beats, the rate of the interval that it lies in, true or not."""
    bpm = np.where(unbroken(channel), 60 / np.diff(listed_times_s(channel)), np.nan)
    return np.pad(bpm, 1, constant_values=np.nan)[np.cumsum(channel.samples >= 1)]


def rate_channel(times_s: Floats, bpm: Floats) -> Channel:
    """One value a second, from at least one reading. Times are in order; 0 and NaN mean no pulse.

    A reading holds until the next one, unless that is much later than usual.
    """
    start_s, steps_s = float(times_s[0]), np.diff(times_s)
    limits.check_shape(1, float(np.abs(times_s).max()), 1.0)
    usual_s = max(1.0, float(np.median(steps_s))) if len(steps_s) else 1.0
    held_s = np.append(np.where(steps_s <= GAP_STEPS * usual_s, steps_s, usual_s), usual_s)
    edges_s = np.column_stack([times_s, times_s + held_s]).ravel()
    values = np.column_stack([np.where(bpm > 0, bpm, np.nan), bpm * np.nan]).ravel()[:-1]
    starts_s = start_s + np.arange(math.floor(edges_s[-1] - start_s + 0.5))
    samples = mean_by_second(np.maximum.accumulate(edges_s), values, starts_s)
    return Channel("Heart rate", Kind.HEART_RATE, "bpm", 1.0, samples, start_s)


def mean_by_second(edges_s: Floats, values: Floats, starts_s: Floats) -> Floats:
    """The mean of a staircase over the second from each start; NaN if under half is known."""
    if not len(values):
        return np.full(len(starts_s), np.nan, np.float32)
    known = np.abs(values) < 1e6
    known_s = np.diff(edges_s) * known

    def gained(parts: Floats) -> Floats:
        totals = np.append(0, np.cumsum(parts))
        return np.interp(starts_s + 1, edges_s, totals) - np.interp(starts_s, edges_s, totals)

    covered_s, sums = gained(known_s), gained(known_s * np.where(known, values, 0))
    return (sums / np.where(covered_s >= 0.5, covered_s, np.nan)).astype(np.float32)


def _usual(values: Floats) -> Floats:
    from scipy.ndimage import median_filter

    return median_filter(values, min(11, len(values)), mode="mirror") if len(values) else values
