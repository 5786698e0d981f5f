"""Which columns of a table hold the position in the video and the share that was watching."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.retention_units import Column, as_seconds, as_shares
from analysis.tables import decode_text, parse_seconds
from analysis.tables import layout as tables

POSITION = re.compile(r"position|time(?!s)|second|elapsed", re.IGNORECASE)
SHARE = re.compile(r"retention|retained|share|watch_?ratio|still", re.IGNORECASE)
# Studio sets these beside the share, and they compare the video with others.
COMPARISON = re.compile(r"relative|compared", re.IGNORECASE)
UNIT_AFTER = re.compile(r"(?<=\d)\s*(%|s\b)")
NOTHING = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null"}
EXPECTED = "Give two columns, such as “position (%)” and “share (%)”."


@dataclass(frozen=True)
class _Row:
    line: int
    position: str
    share: str


def read_curve(data: bytes, name: str, duration_s: float) -> tuple[Floats, Floats]:
    """Increasing times on the video's clock, and the share at each. Blank rows are left out."""
    # As tabs, they could be taken for spaces, between which an empty cell cannot be seen.
    lines = decode_text(data, name).replace("\t", "|").split("\n")
    try:
        return _curve(lines, duration_s)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def _curve(lines: list[str], duration_s: float) -> tuple[Floats, Floats]:
    layout = tables.find_layout([UNIT_AFTER.sub("", line) for line in lines[: tables.SAMPLE_LINES]])
    if not layout.rows:
        raise InputError(f"it holds no rows of numbers. {EXPECTED}")
    if any(map(tables.VALUE.fullmatch, layout.header)):  # A spoilt first row passes for a header.
        raise InputError(f"the row “{', '.join(layout.header)}” mixes words and numbers.")
    at = _columns(layout)
    rows = _rows(lines, layout, *at)
    headers = [layout.header[index] if index < len(layout.header) else "" for index in at]
    positions = _column(headers[0], [(row.line, row.position) for row in rows], layout.decimal)
    shares = _column(headers[1], [(row.line, row.share) for row in rows], layout.decimal)
    known = np.isfinite(shares.values)
    if known.sum() < 2:
        raise InputError("it gives a share for fewer than two positions, which makes no curve.")
    _check_order(positions, rows)
    times_s = as_seconds(positions, duration_s)[known]
    order = np.argsort(times_s)
    return times_s[order], as_shares(shares)[known][order]


def _columns(layout: tables.Layout) -> tuple[int, int]:
    """By name, or else by their order, which is Studio's in every language."""
    names = [(i, name) for i, name in enumerate(layout.header) if not COMPARISON.search(name)]
    shares = [index for index, name in names if SHARE.search(name)]
    positions = [index for index, name in names if POSITION.search(name) and index not in shares]
    if len(shares) == 1 and positions:
        return positions[0], shares[0]
    if layout.width == 2 and not any(map(COMPARISON.search, layout.header)):
        return (1, 0) if shares == [0] or positions == [1] else (0, 1)
    if layout.width == 3 and len(shares) < 2:
        marked = [index for index, name in names if "%" in name]
        if marked[:2] in ([0, 1], [0, 2]):
            return marked[0], marked[1]
    found = ", ".join(f"“{name}”" for name in layout.names[:6])
    raise InputError(f"it is not clear which of {found} is the share of the audience. {EXPECTED}")


def _rows(lines: list[str], layout: tables.Layout, position_at: int, share_at: int) -> list[_Row]:
    rows = []
    for line, text in enumerate(lines[layout.n_above :], layout.n_above + 1):
        cells = tables.split_line(text, layout.delimiter)
        if not cells or cells == layout.header or cells[0].lower().startswith(("total", "# ")):
            continue
        if len(cells) > (len(layout.header) or layout.width):
            raise InputError(f"line {line} has too many cells. Quote numbers that hold a comma.")
        cells += [""] * layout.width
        if cells[position_at].lower() not in NOTHING:
            rows.append(_Row(line, cells[position_at], cells[share_at]))
        elif cells[share_at].lower() not in NOTHING:
            raise InputError(f"line {line} has a share but no position.")
    return rows


def _column(header: str, cells: list[tuple[int, str]], decimal: str) -> Column:
    texts = [cell for _, cell in cells]
    return Column(
        header,
        np.array([_value(*cell, decimal) for cell in cells], dtype=float),
        has_percents=any("%" in text for text in texts),
        has_times=any(":" in text or text.endswith("s") for text in texts),
    )


def _value(line: int, cell: str, decimal: str) -> float:
    if cell.lower() in NOTHING:
        return np.nan
    plain = cell.strip("% ")
    try:
        grouped = tables.GROUPED.fullmatch(plain) and tables.to_number(plain, decimal)
        value = grouped or parse_seconds(plain)
    except InputError:
        raise InputError(f"line {line}: “{cell[:40]}” is not a number.") from None
    if value < 0:
        raise InputError(f"line {line}: {cell} is below zero.")
    return value


def _check_order(positions: Column, rows: list[_Row]) -> None:
    seen = set()
    for value, row in zip(positions.values, rows, strict=True):
        if value in seen:
            raise InputError(
                f"line {row.line} repeats the position {row.position}, so the table holds several "
                "curves. Choose the one for all viewers, which YouTube Studio names All.csv."
            )
        seen.add(value)
    if len(set(np.sign(np.diff(positions.values)))) > 1:  # As when 1,200 is taken for 1.2.
        raise InputError("its positions are out of order. Sort them, with no thousands separator.")
