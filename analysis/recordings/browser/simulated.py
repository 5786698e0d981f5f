"""What the demo's simulated headset plays. It is no evidence of accuracy."""

from functools import cache

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.thinkgear.packets import RATE_HZ, RAW, SYNC
from analysis.recordings.units import THINKGEAR_UV_PER_COUNT

PART_S = 40


def thinkgear_bytes(signal_uv: Floats) -> bytes:
    """One ThinkGear packet of eight bytes for each sample."""
    counts = np.clip(np.rint(signal_uv / THINKGEAR_UV_PER_COUNT), -2048, 2047).astype(">i2")
    packets = np.tile(np.array([SYNC, SYNC, 4, RAW, 2, 0, 0, 0], np.uint8), (len(counts), 1))
    packets[:, 5:7] = counts.view(np.uint8).reshape(-1, 2)
    packets[:, 7] = ~packets[:, 3:7].sum(axis=1, dtype=np.uint8)
    return packets.tobytes()


@cache
def simulated_packets() -> bytes:
    """Three equally long parts: bored, in between and engaged."""
    engagement = np.repeat([0.0, 0.5, 1.0], PART_S)
    return thinkgear_bytes(simulate_eeg(engagement, rate_hz=RATE_HZ, seed=101))
