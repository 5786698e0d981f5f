"""The units of a retention table: those that it states, or the only ones that fit."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError

PERCENT = {"%", "％", "percent", "percentage", "pct"}
FRACTION = {"fraction", "ratio", "proportion"}
COUNT = {"viewers", "views", "count", "number", "people", "n"}
SECONDS_IN = {
    **dict.fromkeys(("ms", "milliseconds"), 0.001),
    **dict.fromkeys(("min", "minute", "minutes"), 60.0),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
}
SLACK_S = 1.0  # Players round a video's length.
STUDIO_ROWS = np.arange(100)


@dataclass(frozen=True)
class Column:
    """`values` are NaN where a cell is blank. The flags tell of units written in the cells."""

    header: str
    values: Floats
    has_percents: bool
    has_times: bool

    @property
    def words(self) -> set[str]:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.header)
        return set(re.findall(r"[%％]|[^\W\d_]+", spaced.lower()))

    @property
    def in_percent(self) -> bool:
        return self.has_percents or bool(self.words & PERCENT)

    @property
    def top(self) -> float:
        return float(np.nanmax(self.values))


def as_seconds(positions: Column, duration_s: float) -> Floats:
    if positions.in_percent and np.array_equal(np.sort(positions.values), STUDIO_ROWS):
        # Each of Studio's rows stands for a hundredth of the video, so it goes in the middle.
        return (positions.values + 0.5) * duration_s / 100
    unit_s = _stated_unit_s(positions, duration_s) or _fitting_unit_s(positions, duration_s)
    if (last_s := positions.top * unit_s) > duration_s + SLACK_S:
        raise InputError(
            f"it runs to {last_s:g} s, past the video's end at {duration_s:g} s. "
            "Check that it is for this video, and for this cut of it."
        )
    return positions.values * unit_s


def _stated_unit_s(positions: Column, duration_s: float) -> float | None:
    if positions.has_times:
        return 1.0
    if positions.in_percent:
        _refuse_fractions_as_percent(positions, "position")
        return duration_s / 100
    if positions.words & FRACTION:
        return duration_s
    return next((unit_s for word, unit_s in SECONDS_IN.items() if word in positions.words), None)


def _fitting_unit_s(positions: Column, duration_s: float) -> float:
    """The one unit by which the table ends where the video does, give or take a row."""
    top, step = positions.top, float(np.diff(np.sort(positions.values)).max())
    if top > 100:
        return 1.0
    fitting = [
        unit_s
        for unit_s in (1.0, duration_s / 100, duration_s)
        if top * unit_s <= duration_s + SLACK_S and (top + step) * unit_s >= 0.98 * duration_s
    ]
    if not fitting or (max(fitting) - min(fitting)) * top > SLACK_S:
        raise InputError(
            f"its positions, which run to {top:g}, could be seconds or a part of the video. "
            "Head the column “position (s)”, “position (%)” or “position (fraction)”."
        )
    return fitting[0]


def as_shares(shares: Column) -> Floats:
    if shares.has_times:
        raise InputError("the column of shares holds times. Put the position first.")
    if shares.in_percent:
        _refuse_fractions_as_percent(shares, "share")
        return shares.values / 100
    # A curve starts near its whole audience, which tells the two units apart.
    if shares.top <= (10 if shares.words & FRACTION else 2):
        return shares.values
    if 50 <= shares.top <= 200 and not shares.words & (COUNT | FRACTION):
        return shares.values / 100
    raise InputError(
        f"its shares, which reach {shares.top:g}, could be percent, fractions or counts of "
        "viewers. Give shares, and head the column “share (%)” or “share (fraction)”."
    )


def _refuse_fractions_as_percent(column: Column, what: str) -> None:
    if 0 < column.top <= (1 if what == "position" else 2) and not column.has_percents:
        raise InputError(
            f"“{column.header}” says percent, but goes no higher than {column.top:g}. "
            f"If it holds fractions, head it “{what} (fraction)”."
        )
