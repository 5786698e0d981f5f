"""The text or CSV results of Kubios HRV, which end with the beat intervals of each sample."""

import re

import numpy as np

from analysis.errors import InputError
from analysis.recordings.intervals import ending_at, interval_unit_s
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.tables import decode_text
from analysis.tables.layout import to_number

HEADER = re.compile(r"time[\s\"]*([,;\t])[\s\"]*rr interval", re.IGNORECASE)


def matches(source: Source) -> bool:
    top = " ".join(source.lines[:10]).lower()
    return "hrv analysis results" in top or ("kubios hrv" in top and "results" in top)


def read(source: Source, options: ReadOptions) -> Recording:
    lines = decode_text(source.path.read_bytes(), "it").replace('"', "").split("\n")
    for at, line in enumerate(lines):
        if (header := HEADER.search(line)) and (pairs := _pairs(lines[at:], header[1])):
            ends_s, values = np.array(pairs).T
            beats = ending_at(ends_s, values * (interval_unit_s(values) or 1.0))
            return Recording("Kubios HRV results", (beats,))
    raise InputError(
        "it holds Kubios's results without the beat intervals. Save the results of one "
        "recording as text or CSV, or add the file that Kubios read."
    )


def _pairs(lines: list[str], delimiter: str) -> list[tuple[float, float]]:
    """The time and interval of each beat. The samples stand side by side, among their spectra."""
    names, *rows = ([cell.strip() for cell in line.split(delimiter)] for line in lines)
    columns = [at for at, name in enumerate(names) if name.lower() == "rr interval"]
    pairs = (row[at - 1 : at + 1] for at in columns for row in rows if len(row) > at)
    numbers = ((to_number(time), to_number(interval)) for time, interval in pairs)
    return [(time, interval) for time, interval in numbers if time is not None and interval]
