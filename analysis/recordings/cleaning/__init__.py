"""EEG without its offset, drift, blinks and mains hum."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.cleaning.blinks import estimate_blinks
from analysis.recordings.cleaning.hum import estimate_hum, fill_gaps, hum_lines
from analysis.recordings.detectors.blinks import find_blinks
from analysis.recordings.recording import Channel
from analysis.samples import bridge_gaps, drift, is_received, stretch, thin, thinning

__all__ = ["bridge_gaps", "clean_eeg"]


def clean_eeg(channel: Channel) -> Channel:
    """The channel on the same clock, without offset, drift, blinks and hum. NaN stays NaN."""
    if not len(channel.samples):
        return channel
    filled = fill_gaps(channel.samples, channel.rate_hz)
    cleaned = _slow_artefacts(filled, channel.rate_hz, in_uv=channel.unit == "uV")
    np.subtract(filled, cleaned, out=cleaned)
    if lines_hz := hum_lines(cleaned, channel.rate_hz):
        cleaned -= estimate_hum(cleaned, channel.rate_hz, lines_hz)
    if filled is not channel.samples:
        cleaned[~is_received(channel.samples)] = np.nan
    return replace(channel, samples=cleaned)


def _slow_artefacts(samples: Floats, rate_hz: float, *, in_uv: bool) -> Floats:
    """Blinks and drift, worked out at a low rate because they hold no fast waves."""
    factor = thinning(rate_hz)
    slow, slow_hz = thin(samples, factor), rate_hz / factor
    blinks = estimate_blinks(slow, slow_hz, find_blinks(slow, slow_hz, in_uv=in_uv))
    unwanted = blinks + drift(slow - blinks, slow_hz)
    # Thinning rounded each blink's tip off; a little sharpening restores it.
    unwanted[1:-1] -= np.diff(blinks, 2) * (1 - factor**-2) / 12
    return stretch(unwanted.astype(np.result_type(samples, np.float32)), factor, len(samples))
