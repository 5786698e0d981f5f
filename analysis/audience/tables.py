"""Tidy CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import Ensemble
from analysis.audience.moments import Moment

TRACE_COLUMNS = ("video", "participant", "second", "score")
ENSEMBLE_COLUMNS = ("video", "second", "mean", "lower", "upper", "n")
MOMENT_COLUMNS = ("video", "kind", "start_s", "end_s", "effect", "p_value")

Row = tuple[object, ...]

_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
# Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@＝＋－＠])")


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """NaN and None become empty cells. Text that would run as a formula gains an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def trace_rows(video: str, participant: str, score: Floats) -> Iterator[Row]:
    return ((video, participant, *cells) for cells in enumerate(np.asarray(score).tolist()))


def ensemble_rows(video: str, ensemble: Ensemble) -> Iterator[Row]:
    columns = (ensemble.mean, ensemble.lower, ensemble.upper, ensemble.n)
    return ((video, second, *cells) for second, cells in enumerate(zip(*columns, strict=True)))


def moment_rows(video: str, moments: Iterable[Moment]) -> Iterator[Row]:
    return ((video, m.kind, m.start_s, m.end_s, m.effect, m.p_value) for m in moments)


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float | np.floating):
        return _number(float(value))
    text = str(value)
    return text if _NUMBER.fullmatch(text) else _FORMULA_START.sub(r"\1'", text)


def _number(value: float) -> str:
    """Six decimals, or six digits of a value so small that it would round away."""
    if not math.isfinite(value):
        return ""
    return f"{value:.6g}" if abs(value) < 0.1 else repr(round(value, 6))
