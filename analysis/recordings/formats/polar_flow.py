"""A session from Polar Flow: two lines that sum it up, and then a table with a row a second."""

from dataclasses import replace
from datetime import datetime

from analysis.errors import InputError
from analysis.recordings.formats.rate_table import rate_column, readings
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.text import own_clock
from analysis.recordings.text.columns import Table
from analysis.tables.layout import column_key, find_layout, split_line


def matches(source: Source) -> bool:
    return _header_at(source) is not None and "sport" in " ".join(source.lines[:10]).lower()


def read(source: Source, options: ReadOptions) -> Recording:
    header_at = _header_at(source) or 0
    layout = find_layout(source.lines[header_at:])
    layout = replace(layout, n_above=header_at + layout.n_above)
    time_at, rate_at = layout.index("Time"), rate_column(layout)
    if time_at is None or rate_at is None:
        raise InputError("it holds no heart rates. Check that the sensor was connected.")
    table = Table(source, [rate_at], [time_at], layout=layout)
    channel = readings(own_clock.read(table, time_at)[0], table.numbers(rate_at))
    started_at = _start([split_line(line, layout.delimiter) for line in source.lines[:header_at]])
    return Recording("Polar Flow", (channel,), (), (), started_at, tuple(table.problems))


def _header_at(source: Source) -> int | None:
    keys = (column_key(line).lstrip('",;') for line in source.lines[:10])
    found = (at for at, key in enumerate(keys) if key.startswith("samplerate") and "hr(bpm)" in key)
    return next(found, None)


def _start(rows: list[list[str]]) -> datetime | None:
    """In local time, with the day first or, in newer exports, the year."""
    names, values = [[], [], *filter(None, rows)][-2:]
    summary = dict(zip(map(column_key, names), values, strict=False))
    for date in ("%d-%m-%Y", "%Y-%m-%d"):
        try:
            return datetime.strptime(
                f"{summary['date']} {summary['starttime']}", f"{date} %H:%M:%S"
            )
        except (KeyError, ValueError):
            continue
    return None
