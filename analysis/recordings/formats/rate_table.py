"""A table of times and heart rates, as straps, watches and their apps export it."""

import re

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.kinds import HEART_RATE_NAME
from analysis.recordings.options import ReadOptions
from analysis.recordings.pulse import rate_channel
from analysis.recordings.recording import Channel, Recording
from analysis.recordings.source import Source
from analysis.recordings.text import guesses
from analysis.recordings.text.columns import Table
from analysis.recordings.text.own_clock import read_own_clock
from analysis.recordings.text.stamps import is_clock
from analysis.tables.layout import Layout

SLOWEST_STEP_S = 20.0


def matches(source: Source) -> bool:
    layout = source.layout
    time_at = guesses.time_column(layout) if _rate_column(layout) is not None else None
    return time_at is not None and not guesses.named_signals(layout, time_at)


def read(source: Source, options: ReadOptions) -> Recording:
    layout = source.layout
    time_at, rate_at = guesses.time_column(layout), _rate_column(layout)
    assert time_at is not None and rate_at is not None
    table = Table(source, [time_at, rate_at], [time_at] if is_clock(layout, time_at) else [])
    times_s, started_at = read_own_clock(table, time_at, usual_step_s=1.0)
    channel = readings(times_s, table.numbers(rate_at))
    return Recording("Heart-rate table", (channel,), (), (), started_at, tuple(table.problems))


def readings(times_s: Floats, bpm: Floats) -> Channel:
    times_s, rows = np.unique(times_s, return_index=True)
    rows, times_s = rows[np.isfinite(times_s)], times_s[np.isfinite(times_s)]
    if len(times_s) > 1 and (step_s := float(np.median(np.diff(times_s)))) > SLOWEST_STEP_S:
        raise InputError(
            f"it has {guesses.rows_a_second(1 / step_s)}, too few to follow a video. "
            "Record it as a workout, which saves the heart rate every second."
        )
    return rate_channel(times_s, bpm[rows])


def _rate_column(layout: Layout) -> int | None:
    names = (name.lower() for name in layout.header)
    return next((at for at, name in enumerate(names) if re.fullmatch(HEART_RATE_NAME, name)), None)
