"""A list of heartbeats, blinks or both: `time_s,event`, or one column named for what it times."""

import re
from collections import defaultdict

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.listed import beats_channel, blinks_channel
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Channel, Kind, Marker, Recording
from analysis.recordings.source import Source
from analysis.recordings.text import guesses
from analysis.recordings.text.columns import Table
from analysis.recordings.text.own_clock import read_own_clock
from analysis.recordings.text.stamps import is_clock

LABELS = r"events?|eventtype|type|kind|label|markers?|annotations?|trialtype"
WORDS = {Kind.BEATS: r"(heart)?beats?|r(peaks?|waves?)|qrs", Kind.BLINKS: r"(eye)?blinks?"}
# A longer wait for a beat is a stretch that the list leaves out.
GAP_S = 5.0


def matches(source: Source) -> bool:
    layout = source.layout
    label_at = next(iter(layout.matching(LABELS)), None)
    if label_at is None or (time_at := guesses.time_column(layout)) is None:
        return False
    listed = sum(_kind(cell) is not None for cell in layout.cells(label_at))
    return listed > len(layout.rows) / 2 and not guesses.named_signals(layout, time_at)


def read(source: Source, options: ReadOptions) -> Recording:
    layout = source.layout
    time_at, label_at = guesses.time_column(layout), layout.matching(LABELS)[0]
    assert time_at is not None
    table = Table(source, [time_at], [label_at, time_at if is_clock(layout, time_at) else None])
    times_s, started_at = read_own_clock(table, time_at, usual_step_s=1.0)
    listed: dict[Kind | None, list[float]] = defaultdict(list)
    markers = []
    for row, label in table.filled(label_at):
        listed[kind := _kind(label)].append(times_s[row])
        if kind is None:
            markers.append(Marker(float(times_s[row]), label))
    channels = _channels({kind: np.array(listed[kind]) for kind in WORDS}, times_s)
    return Recording("Event list", channels, tuple(markers), (), started_at, tuple(table.problems))


def _channels(listed: dict[Kind, Floats], all_s: Floats) -> tuple[Channel, ...]:
    channels = []
    for kind, found_s in listed.items():
        times_s = np.unique(found_s[np.isfinite(found_s)])
        if len(times_s) and kind == Kind.BEATS:
            gaps = np.flatnonzero(np.diff(times_s) > GAP_S) + 1
            channels.append(beats_channel(np.split(times_s, gaps)))
        elif len(times_s):
            channels.append(blinks_channel(times_s, float(np.nanmax(all_s))))
    if not channels:
        raise InputError("none of its beats or blinks has a time. Export it again.")
    return tuple(channels)


def _kind(label: str) -> Kind | None:
    letters = re.sub(r"[^a-z]", "", label.lower())
    return next((kind for kind, words in WORDS.items() if re.fullmatch(words, letters)), None)
