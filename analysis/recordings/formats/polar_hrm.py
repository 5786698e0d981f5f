"""Polar's .hrm: settings in sections, and under [HRData] a beat interval or a rate on each line."""

import re
from datetime import datetime

import numpy as np

from analysis.errors import InputError
from analysis.recordings.formats.rate_table import readings
from analysis.recordings.intervals import added_up
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.tables import decode_text

# `Interval` is the seconds between rates, or one of these codes.
BEAT_BY_BEAT, LAPS_ONLY = 238, 204


def matches(source: Source) -> bool:
    return any(line.strip().lower() == "[params]" for line in source.lines[:5])


def read(source: Source, options: ReadOptions) -> Recording:
    top, _, data = decode_text(source.path.read_bytes(), "it").lower().partition("[hrdata]")
    settings = dict(reversed(re.findall(r"^\s*(\w+) *= *(\S+)", top, re.MULTILINE)))
    values = np.array(re.findall(r"^\s*(\d+)", data.partition("[")[0], re.MULTILINE), dtype=float)
    step = int(settings.get("interval", LAPS_ONLY))
    if step == LAPS_ONLY or not step or not len(values):
        raise InputError("it holds no heart rates or beat intervals. Export it again.")
    times_s = np.arange(len(values), dtype=float) * step
    channel = added_up(values / 1e3) if step == BEAT_BY_BEAT else readings(times_s, values)
    return Recording("Polar HRM", (channel,), started_at=_start(settings))


def _start(settings: dict[str, str]) -> datetime | None:
    try:
        return datetime.strptime(
            f"{settings['date']} {settings['starttime']}", "%Y%m%d %H:%M:%S.%f"
        )
    except (KeyError, ValueError):
        return None
