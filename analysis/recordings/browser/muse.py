"""The EEG notifications of a Muse 2016, 2 or S, as muse-js and muse-lsl describe them.

Each electrode sends 20 bytes: a 16-bit counter and twelve 12-bit samples, high bits first.
"""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.recordings.assemble import Signal, assemble
from analysis.recordings.browser.chunk import Packet
from analysis.recordings.build import from_unix
from analysis.recordings.clock import fit_clock
from analysis.recordings.recording import Kind, Recording

SITES = ("TP9", "AF7", "AF8", "TP10")
RATE_HZ = 256.0
PACKET_BYTES, PER_PACKET = 20, 12
UV_PER_COUNT, ZERO_COUNT = 0.48828125, 2048
PERIOD = 1 << 16
LATEST = 64  # a counter that falls by more than this has wrapped, and is not merely late


def decode_muse(packets: Sequence[Packet], zero_s: float) -> Recording | None:
    """`zero_s` is the Unix time of the packets' time 0. None if there is no sample."""
    packets = [packet for packet in packets if len(packet.data) == PACKET_BYTES]
    if not packets:
        return None
    data = np.frombuffer(b"".join(packet.data for packet in packets), np.uint8)
    rows = data.reshape(-1, PACKET_BYTES).astype(np.int32)
    counts, first, row = np.unique(_unwrapped(rows[:, 0] << 8 | rows[:, 1]), True, True)
    signals_uv = np.full((len(SITES), len(counts), PER_PACKET), np.nan, np.float32)
    signals_uv[[packet.source for packet in packets], row] = _samples_uv(rows[:, 2:])
    arrivals_s = np.array([packet.time_s for packet in packets])[first]
    slots = (counts[:, None] * PER_PACKET + np.arange(PER_PACKET)).ravel()
    stamps_s = zero_s + np.repeat(arrivals_s, PER_PACKET)
    clock = fit_clock(len(slots), RATE_HZ, stamps_s=stamps_s, counted=slots, packet=PER_PACKET)
    signals = [
        Signal(site, signal_uv.ravel(), "uV", Kind.EEG)
        for site, signal_uv in zip(SITES, signals_uv, strict=True)
    ]
    return assemble("Muse", clock, signals, started_at=from_unix(clock.origin_s))


def _unwrapped(counters: Ints) -> Ints:
    steps = (np.diff(counters, prepend=counters[0]) + LATEST) % PERIOD - LATEST
    return np.cumsum(steps, dtype=np.int64)


def _samples_uv(payloads: Ints) -> Floats:
    high, middle, low = (payloads[:, at::3] for at in range(3))
    pairs = np.stack([high << 4 | middle >> 4, (middle & 0xF) << 8 | low], axis=-1)
    return (pairs.reshape(-1, PER_PACKET) - ZERO_COUNT) * UV_PER_COUNT
