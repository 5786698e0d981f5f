"""EEG without its offset, drift and blinks."""

from dataclasses import replace

import numpy as np

from analysis.events.blinks import blink_peaks
from analysis.recordings.quality_signal import (
    bridge_gaps,
    drift,
    moving_mean,
    stretch,
    thin,
    thinning,
)
from analysis.recordings.recording import Channel

__all__ = ["bridge_gaps", "clean_eeg"]


def clean_eeg(channel: Channel) -> Channel:
    """The channel on the same clock, without offset, drift and blinks. NaN stays NaN."""
    if not len(channel.samples):
        return channel
    factor = thinning(channel.rate_hz)
    slow_hz = channel.rate_hz / factor
    slow = thin(bridge_gaps(channel.samples), factor)
    near = np.zeros(len(slow))
    near[blink_peaks(slow, slow_hz)] = 1
    near = moving_mean((moving_mean(near, 0.7 * slow_hz) > 1e-6) * 1.0, 0.1 * slow_hz)
    blinks = near * (moving_mean(slow, 0.08 * slow_hz) - drift(slow, slow_hz))
    unwanted = stretch(blinks + drift(slow - blinks, slow_hz), factor, len(channel.samples))
    return replace(channel, samples=channel.samples - unwanted)
