"""The rules that turn samples into bad spans and warnings."""

import numpy as np

from analysis.recordings.quality_signal import bridge_gaps, runs
from analysis.recordings.recording import BadSpan, Channel, Kind, Reason


def find_faults(channel: Channel) -> tuple[list[BadSpan], list[BadSpan]]:
    """The unusable spans, and those only worth a warning."""
    width = min(len(channel.samples), max(1, round(channel.rate_hz)))
    whole = channel.samples[: len(channel.samples) // width * width]
    ranges = np.ptp(bridge_gaps(whole).reshape(-1, width), axis=1)
    faults = {Reason.LOST_PACKETS: np.isnan(whole).reshape(-1, width).mean(axis=1) > 0.3}
    if channel.kind in (Kind.EEG, Kind.ECG):
        faults[Reason.FLAT] = ranges == 0
        faults[Reason.MOVEMENT] = ranges > (1500 if channel.unit else np.inf)
    edges_s = channel.start_s + np.arange(len(ranges) + 1) * width / channel.rate_hz
    return [
        BadSpan(float(edges_s[first]), float(edges_s[after]), reason, channel.name)
        for reason, mask in faults.items()
        for first, after in zip(*runs(mask), strict=True)
    ], []
