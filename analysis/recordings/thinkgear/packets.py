"""The ThinkGear serial protocol (NeuroSky, "MindSet Communications Protocol", 2010).

A packet is AA AA, a length, the payload and a checksum. Nearly all hold one raw sample, so those
are decoded together as arrays; only the others are taken apart one by one.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Ints

RATE_HZ = 512.0
SYNC, EXTENDED = 0xAA, 0x55
POOR_SIGNAL, ATTENTION, MEDITATION, BLINK, RAW, POWERS = 0x02, 0x04, 0x05, 0x16, 0x80, 0x83
LONGEST_PAYLOAD = 169
FRAME_BYTES = 4
RAW_PACKET_BYTES = 8


@dataclass(frozen=True)
class Status:
    """A packet with more than a raw value. It came after `n_before` samples of its `Packets`.

    `poor_signal` is 0 when clean and 200 off the head. `powers` come once a second.
    """

    n_before: int
    poor_signal: int | None = None
    attention: int | None = None
    meditation: int | None = None
    blink: int | None = None
    powers: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Packets:
    """For each sample: its value in counts, the damaged bytes just before it, and its last byte."""

    raw: Ints
    damaged_bytes: Ints
    offsets: Ints
    statuses: list[Status]


class Decoder:
    """Decodes a stream that arrives in pieces, which may be cut anywhere."""

    def __init__(self) -> None:
        self._tail = b""
        self._position = 0  # of the tail, in the stream
        self._sound_bytes = 0
        self._reported_damage = 0

    def feed(self, data: bytes) -> Packets:
        data = self._tail + data
        stream = np.frombuffer(data, np.uint8)
        starts, ends, simple = _find_packets(stream)
        counts, values, statuses = _read_others(data, starts, ends, simple)
        packet = np.repeat(np.arange(len(starts)), counts)
        raw = np.empty(len(packet), np.int16)
        at = starts[simple]
        raw[simple[packet]] = stream[at + 5].astype(np.int16) << 8 | stream[at + 6]
        raw[~simple[packet]] = values
        offsets = self._position + ends
        damage = (offsets - self._sound_bytes - np.cumsum(ends - starts))[packet]
        damaged = np.diff(damage, prepend=self._reported_damage)
        self._reported_damage += int(damaged.sum())
        self._sound_bytes += int((ends - starts).sum())
        used = max(int(ends[-1]) if len(ends) else 0, len(data) - LONGEST_PAYLOAD - FRAME_BYTES)
        self._tail, self._position = data[used:], self._position + used
        return Packets(raw, damaged, offsets[packet] - 1, statuses)


def _find_packets(stream: Ints) -> tuple[Ints, Ints, Bools]:
    """The start and end of each sound packet, and whether it is a lone raw sample."""
    sync = stream == SYNC
    starts = np.flatnonzero(sync[:-2] & sync[1:-1] & (stream[2:] <= LONGEST_PAYLOAD))
    ends = starts + stream[starts + 2] + FRAME_BYTES
    whole = (ends <= len(stream)) & (ends - starts > FRAME_BYTES)
    starts, ends = starts[whole], ends[whole]
    sums = np.cumsum(stream, dtype=np.uint8)
    sound = sums[ends - 1] - sums[starts + 2] == 0xFF
    starts, ends = starts[sound], ends[sound]
    simple = (ends - starts == RAW_PACKET_BYTES) & (stream[starts + 3] == RAW)
    simple &= stream[starts + 4] == 2
    # One damaged length in 256 passes the checksum, and would swallow the samples after it.
    keep = simple | ~np.append(simple[1:] & (starts[1:] < ends[:-1]), False)[: len(starts)]
    starts, ends, simple = starts[keep], ends[keep], simple[keep]
    keep = starts >= np.append(0, np.maximum.accumulate(ends))[:-1]
    return starts[keep], ends[keep], simple[keep]


def _read_others(
    data: bytes, starts: Ints, ends: Ints, simple: Bools
) -> tuple[Ints, list[int], list[Status]]:
    """The number of samples in each packet, the samples of mixed packets, and the statuses."""
    counts = simple.astype(np.int64)
    values: list[int] = []
    statuses = []
    for n_others, index in enumerate(np.flatnonzero(~simple).tolist()):
        rows = list(_rows(data[starts[index] + 3 : ends[index] - 1]))
        raw = [int.from_bytes(v, signed=True) for code, v in rows if code == RAW and len(v) == 2]
        counts[index] = len(raw)
        values += raw
        if len(rows) > len(raw):
            statuses.append(_status(index - n_others + len(values), dict(rows)))
    return counts, values, statuses


def _rows(payload: bytes) -> Iterator[tuple[int, bytes]]:
    """The code and value of each row. No code of an extended level has a meaning yet."""
    while row := payload.lstrip(bytes([EXTENDED])):
        start, length = (2, int.from_bytes(row[1:2])) if row[0] >= 0x80 else (1, 1)
        if len(row) == len(payload) and len(row) >= start + length:
            yield row[0], row[start : start + length]
        payload = row[start + length :]


def _status(n_before: int, rows: dict[int, bytes]) -> Status:
    poor, attention, meditation, blink = (
        rows[code][0] if code in rows else None
        for code in (POOR_SIGNAL, ATTENTION, MEDITATION, BLINK)
    )
    bands = rows.get(POWERS, b"")
    powers = tuple(int.from_bytes(bands[at : at + 3]) for at in range(0, len(bands), 3))
    return Status(n_before, poor, attention, meditation, blink, powers)
