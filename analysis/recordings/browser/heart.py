"""The notifications of a Bluetooth heart-rate sensor: service 0x180D, characteristic 0x2A37.

Each is a byte of flags, the rate, perhaps the energy spent, and perhaps beat intervals.
`decode_packet` reads one, for the fit check. `decode_heart` makes a connection's into a recording.
"""

import math
import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.recordings.anchoring import anchored_beats
from analysis.recordings.build import from_unix
from analysis.recordings.listed import GAP_S, beats_channel
from analysis.recordings.pulse import rate_channel
from analysis.recordings.recording import BadSpan, Reason, Recording

FORMAT = "Bluetooth heart-rate sensor"
WIDE_RATE, CONTACT, REPORTS_CONTACT, ENERGY, INTERVALS = (1 << bit for bit in range(5))
TICKS_HZ = 1024


@dataclass(frozen=True)
class Reading:
    """`contact` is None if the sensor does not report it. `intervals_s` are oldest first."""

    rate_bpm: int
    contact: bool | None
    intervals_s: tuple[float, ...]

    @property
    def has_pulse(self) -> bool:
        """Sensors that do not report contact send a rate of 0 without it."""
        return self.contact is not False and self.rate_bpm > 0


def decode_packet(data: bytes) -> Reading | None:
    """None if it is cut off before the end of its rate. Half an interval is left out."""
    flags = data[0] if data else 0
    end = 3 if flags & WIDE_RATE else 2
    if len(data) < end:
        return None
    rest = data[end + (2 if flags & ENERGY else 0) :] if flags & INTERVALS else b""
    ticks = struct.unpack_from(f"<{len(rest) // 2}H", rest)
    return Reading(
        rate_bpm=int.from_bytes(data[1:end], "little"),
        contact=bool(flags & CONTACT) if flags & REPORTS_CONTACT else None,
        intervals_s=tuple(count / TICKS_HZ for count in ticks),
    )


def decode_heart(notifications: Iterable[tuple[float, bytes]], zero_s: float) -> Recording | None:
    """One connection's (arrival time_s, bytes) as a recording; None if none of them had a pulse.

    `zero_s` is the Unix time of time 0, as for `decode_muse`, and `started_at` says when the
    recording begins: up to a few seconds before the first arrival, with the first beat. It has the
    channel `Heart rate`, and `Beats` too if the sensor sent intervals. Lost contact is flagged, and
    lost packets leave gaps. Join it to a headset's recording, or to the next connection's, with
    `merge_recordings`. Its channels have their own rates and starts, which must not be changed.
    """
    decoded = ((time_s, decode_packet(data)) for time_s, data in notifications)
    readings = sorted(((t, each) for t, each in decoded if each), key=lambda pair: pair[0])
    if not any(reading.has_pulse for _, reading in readings):
        return None
    intervals = [
        (time_s, interval_s)
        for time_s, reading in readings
        for interval_s in reading.intervals_s
        # A strap that regains contact may report all the time since its last beat as one interval.
        if reading.has_pulse and 0 < interval_s < GAP_S
    ]
    stretches = anchored_beats(*np.array(intervals).reshape(-1, 2).T)
    origin_s = min(readings[0][0], stretches[0][0] if stretches else math.inf)
    times_s = np.array([time_s - origin_s for time_s, _ in readings])
    bpm = np.array([each.rate_bpm if each.has_pulse else np.nan for _, each in readings])
    beats = [beats_channel(each - origin_s for each in stretches)] if stretches else []
    return Recording(
        FORMAT,
        (*beats, rate_channel(times_s, bpm)),
        flagged=_without_contact(times_s.tolist(), [each for _, each in readings]),
        started_at=from_unix(zero_s + origin_s),
    )


def _without_contact(times_s: list[float], readings: Sequence[Reading]) -> tuple[BadSpan, ...]:
    edges_s = [*times_s, times_s[-1] + 1]
    turns = np.diff([each.contact is False for each in readings], prepend=False, append=False)
    pairs = np.flatnonzero(turns).reshape(-1, 2).tolist()
    return tuple(
        BadSpan(edges_s[first], edges_s[after], Reason.NO_CONTACT) for first, after in pairs
    )
