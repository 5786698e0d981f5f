"""A verdict on the last few seconds of a live stream."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.quality.verdict import ADVICE, assess_channel, main_reason
from analysis.recordings.recording import Channel, Kind, Reason

MIN_WINDOW_S = 1.0


@dataclass(frozen=True)
class Contact:
    """`fair` can be scored but could be better. `advice` is a sentence for the wearer."""

    verdict: Literal["waiting", "good", "fair", "poor"]
    reason: Reason | None
    advice: str
    usable_share: float


def assess_window(signal_uv: Floats, rate_hz: float) -> Contact:
    """Judge contact from one EEG channel, shape (samples,). Give it 3 to 5 s; NaN is lost."""
    if not 0 < rate_hz < np.inf:
        raise InputError(f"The sampling rate must be above 0 Hz, not {rate_hz:g}.")
    if len(signal_uv) < MIN_WINDOW_S * rate_hz:
        return Contact("waiting", None, "Waiting for the signal.", 0.0)
    channel = Channel("live", Kind.EEG, "uV", rate_hz, np.asarray(signal_uv, dtype=float))
    quality = assess_channel(channel)
    affected = quality.affected_share_in(np.zeros(1), np.array([channel.end_s]))[0]
    if not quality.spans and affected < 0.5:
        return Contact("good", None, "The signal is good.", 1.0)
    reason = main_reason(channel, quality.spans or quality.warnings)
    verdict: Literal["fair", "poor"] = "fair" if quality.usable_share > 0.5 else "poor"
    return Contact(verdict, reason, ADVICE[reason], quality.usable_share)
