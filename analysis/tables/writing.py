"""CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
# Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@＝＋－＠])")


def write_csv(header: Sequence[str] | None, rows: Iterable[Sequence[object]]) -> str:
    """NaN and None become empty cells. Text that would run as a formula gains an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text)
    if header is not None:
        writer.writerow(map(safe_cell, header))
    writer.writerows(map(safe_cell, row) for row in rows)
    return text.getvalue()


def safe_cell(value: object) -> str:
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
