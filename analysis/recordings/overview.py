"""A long signal reduced to what a plot can show."""

import math

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.recording import Channel


def envelope(
    channel: Channel, start_s: float, end_s: float, max_points: int
) -> tuple[Floats, Floats]:
    """Times and values, at most `max_points`, whose line looks like that of all the samples.

    A short stretch gives the samples themselves. A longer one is cut into bins, and each gives its
    lowest and highest value, so that no spike is lost. A bin with nothing received gives NaN.
    """
    if max_points < 2 or not start_s <= end_s:
        raise InputError("A plot needs at least 2 points, and an end that is not before its start.")
    first = math.ceil(_position(channel, start_s))
    samples = channel.samples[first : math.floor(_position(channel, end_s)) + 1]
    if end_s < channel.start_s:
        samples = samples[:0]
    if len(samples) <= max_points:
        return channel.start_s + (first + np.arange(len(samples))) / channel.rate_hz, samples.copy()
    opens = np.arange(0, len(samples), math.ceil(len(samples) / (max_points // 2)))
    closes = np.append(opens[1:], len(samples)) - 1
    pairs = np.column_stack([np.fmin.reduceat(samples, opens), np.fmax.reduceat(samples, opens)])
    falling = samples[opens] > samples[closes]
    pairs[falling] = pairs[falling, ::-1]
    positions = first + np.column_stack([opens, closes]).ravel()
    return channel.start_s + positions / channel.rate_hz, pairs.ravel()


def _position(channel: Channel, time_s: float) -> float:
    position = round((time_s - channel.start_s) * channel.rate_hz, 6)
    return min(max(position, 0), len(channel.samples))
