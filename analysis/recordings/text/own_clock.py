"""The times of a list of events or of slow readings, which need not start at its first row."""

from datetime import datetime

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.build import from_unix
from analysis.recordings.text import guesses
from analysis.recordings.text.columns import Table
from analysis.recordings.text.stamps import is_clock, read_stamps

# Steps this many times the usual one can only be milliseconds.
MS_STEPS = 100


def read_own_clock(table: Table, index: int, usual_step_s: float) -> tuple[Floats, datetime | None]:
    """Each row's seconds, and when 0 was. Elapsed times are kept, and clock times start at 0."""
    layout = table.layout
    stated_s = guesses.stated_time_unit(layout.names[index])
    stamps = read_stamps(table, index, stated_s or 1.0)
    times_s = np.where(np.isfinite(stamps.times_s), stamps.times_s, np.nan)
    if np.isnan(times_s).all():
        raise InputError(f"its column “{layout.names[index]}” holds no times.")
    first_s = float(np.nanmin(times_s))
    of_day = is_clock(layout, index) and layout.cells(index)[0].count(":") > 1 and first_s >= 3600
    if from_unix(first_s) or of_day:
        return times_s - first_s, stamps.moment(first_s)
    steps_s = np.diff(np.unique(times_s[~np.isnan(times_s)]))
    in_ms = len(steps_s) and np.median(steps_s) > MS_STEPS * usual_step_s
    return times_s / 1e3 if in_ms and not (stated_s or is_clock(layout, index)) else times_s, None
