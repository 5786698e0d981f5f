"""The cells of a study's tables, with errors that name the column."""

from datetime import datetime
from pathlib import Path, PurePosixPath

from analysis.errors import InputError
from analysis.recordings.source import find_name
from analysis.recordings.spans import SPANS, checked_spans, is_among, parse_spans
from analysis.recordings.timeline import Span, as_blocks
from analysis.tables import Row, parse_seconds


def text(row: Row, column: str) -> str:
    if not row.cells.get(column):
        raise InputError(f"{column} is empty.")
    return row.cells[column]


def seconds(row: Row, column: str) -> float | None:
    try:
        return parse_seconds(row.cells[column]) if row.cells.get(column) else None
    except InputError as error:
        raise InputError(f"{column}: {error}") from error


def span(row: Row, start_column: str, end_column: str) -> Span | None:
    start_s, end_s = seconds(row, start_column), seconds(row, end_column)
    if start_s is None and end_s is None:
        return None
    if start_s is None or end_s is None:
        raise InputError(f"give both {start_column} and {end_column}, or neither.")
    if end_s <= start_s:
        raise InputError(f"{end_column} ({end_s:g}) must be after {start_column} ({start_s:g}).")
    return Span(start_s, end_s)


def calibration(row: Row, state: str) -> Span | None:
    """The spans of `low` or `high`. A start and an end beside them must be one of them."""
    column, edges = f"{state}_spans", (f"{state}_start_s", f"{state}_end_s")
    single = span(row, *edges)
    try:
        spans = parse_spans(row.cells.get(column, ""))
    except InputError as error:
        raise InputError(f"{column}: {error}") from error
    if spans and single and not is_among(single, spans):
        raise InputError(f"{column} contradicts {' and '.join(edges)}. Give one or the other.")
    return as_blocks(spans) or single


def refuse_spilt_spans(row: Row) -> None:
    """Unquoted in a table of semicolons, four blocks fill four cells and would pass for two."""
    columns = list(row.cells)
    first = next((at for at, column in enumerate(columns) if column in SPANS), len(columns))
    try:
        found = [parse_spans(row.cells[column]) for column in columns[first : first + 4]]
        checked_spans(each for spans in found for each in spans)
    except InputError:
        return
    if list(map(len, found)) == [1] * 4:
        raise InputError('its spans run on into other columns. Quote them, as "0-25;75-100".')


def moment(row: Row, column: str) -> datetime | None:
    cell = row.cells.get(column)
    try:
        return datetime.fromisoformat(cell) if cell else None
    except ValueError:
        raise InputError(f"{column}: write “{cell}” like 2025-03-31 14:05:30.") from None


def find_file(root: Path, name: str) -> Path:
    """The file that a table names, which must be named from within the study's folder."""
    relative = PurePosixPath(name.replace("\\", "/"))
    if relative.is_absolute() or ".." in relative.parts:
        raise InputError(f"{name} lies outside the study folder. Move it inside.")
    path: Path | None = root
    for part in relative.parts:
        path = find_name(part, path.iterdir()) if path and path.is_dir() else None
    if path is None or not path.is_file():
        raise InputError(f"the file {name} is missing from the study folder.")
    return path
