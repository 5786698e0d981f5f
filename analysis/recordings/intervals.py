"""Beats from a list of the intervals between them."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.errors import InputError
from analysis.recordings.anchoring import anchored_beats
from analysis.recordings.listed import GAP_S, beats_channel
from analysis.recordings.recording import Channel

# Times and intervals are rounded separately, by an Empatica E4 to 1/64 s.
SLACK_S = 0.02
USUAL_INTERVAL_S = (0.3, 2.0)


def interval_unit_s(values: Floats) -> float | None:
    """1 or 0.001 if the values could be beat intervals in s or in ms; otherwise None."""
    values = values[values > 0]
    low_s, high_s = USUAL_INTERVAL_S
    usual = float(np.median(values)) if len(values) else 0.0
    return next((unit_s for unit_s in (1.0, 1e-3) if low_s <= usual * unit_s <= high_s), None)


def added_up(intervals_s: Floats, good: Bools | bool = True) -> Channel:
    """With the first beat at 0. Time passes in an interval that is not `good` too."""
    intervals_s = np.where(intervals_s > 0, intervals_s, 0)
    return ending_at(np.cumsum(intervals_s), intervals_s, good)


def stamped(times_s: Floats, intervals_s: Floats, good: Bools | bool = True) -> Channel:
    """Each time is that of the interval's last beat, of its first, or of its packet's arrival."""
    known = np.isfinite(times_s) & (intervals_s > 0)
    good = np.broadcast_to(good, known.shape)[known]
    times_s, intervals_s = times_s[known], intervals_s[known]
    closing, opening = (
        np.abs(np.diff(times_s) - each_s) < SLACK_S
        for each_s in (intervals_s[1:], intervals_s[:-1])
    )
    # Outside gaps, the times of beats step by the intervals. Arrival times keep their own pace.
    unbroken = np.diff(times_s) < 1.5 * np.maximum(intervals_s[1:], intervals_s[:-1])
    if max(closing.sum(), opening.sum()) >= 0.9 * unbroken.sum():
        return ending_at(times_s + intervals_s * (opening.sum() > closing.sum()), intervals_s, good)
    stretches = anchored_beats(times_s, intervals_s)
    ends_s = np.concatenate([each[1:] for each in stretches])
    return ending_at(ends_s, np.concatenate([np.diff(each) for each in stretches]), good)


def ending_at(ends_s: Floats, intervals_s: Floats, good: Bools | bool = True) -> Channel:
    """Where an interval does not start at the end of the one before, there is a gap."""
    kept = np.isfinite(ends_s) & (intervals_s > 0) & (intervals_s <= GAP_S) & good
    if not kept.any():
        raise InputError("it holds no beat intervals. Check that the sensor touched the skin.")
    ends_s, rows = np.unique(ends_s[kept], return_index=True)
    starts_s = ends_s - intervals_s[kept][rows]
    firsts = np.flatnonzero(starts_s - np.append(-np.inf, ends_s[:-1]) > 2 * SLACK_S)
    stretches = zip(starts_s[firsts], np.split(ends_s, firsts[1:]), strict=True)
    return beats_channel(np.append(start_s, later_s) for start_s, later_s in stretches)
