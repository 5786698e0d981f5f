"""A table with named columns, such as a study's sessions.csv."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.tables.encoding import decode_text

DELIMITERS = ",;\t|"
HEADER_SEARCH_LINES = 50


@dataclass(frozen=True)
class Row:
    """`cells` has every column, by its lower-case name. `surplus` holds cells beyond the last."""

    line: int
    cells: dict[str, str]
    surplus: tuple[str, ...] = ()


def column_key(name: str) -> str:
    """`Video start (s)` and `video_start_s` are the same column."""
    return re.sub(r"[\s_()\[\]-]+", "_", _tidy(name).lower()).strip("_")


def read_table(
    data: bytes, name: str, required: Sequence[str], related: Sequence[bytes] = ()
) -> list[Row]:
    """The rows below the first line that names all the `required` columns."""
    lines = decode_text(data, name, related).split("\n")
    header_at, delimiter = _find_header(lines, name, required)
    (_, header), *records = _records(lines, header_at, delimiter, name)
    columns = _columns(header, name)
    return [
        _row(line, cells, columns)
        for line, cells in records
        if any(cells) and [column_key(cell) for cell in cells[: len(columns)]] != columns
    ]


def _find_header(lines: list[str], name: str, required: Sequence[str]) -> tuple[int, str]:
    candidates = [
        (index, delimiter, {column_key(cell.strip(' "')) for cell in line.split(delimiter)} - {""})
        for index, line in enumerate(lines[:HEADER_SEARCH_LINES])
        for delimiter in DELIMITERS
        if line.strip(DELIMITERS + ' "') and not line.lower().startswith("sep=")
    ]
    if not candidates:
        raise InputError(f"{name} is empty.")
    wanted = {column_key(column) for column in required}
    index, delimiter, found = max(candidates, key=lambda c: (len(wanted & c[2]), len(c[2]) > 1))
    if missing := [column for column in required if column_key(column) not in found]:
        raise InputError(
            f"{name} has no column named {', '.join(missing)}. "
            f"Its header must include {', '.join(required)}."
        )
    return index, delimiter


def _records(
    lines: list[str], first: int, delimiter: str, name: str
) -> list[tuple[int, list[str]]]:
    text = "\n".join(lines[first:])
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    records, line = [], first + 1
    try:
        for cells in reader:
            if text.count('"') % 2 and any("\n" in cell for cell in cells):
                raise csv.Error("a quotation mark is never closed")
            records.append((line, [_tidy(cell) for cell in cells]))
            line = first + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: {error}.") from error
    return records


def _columns(header: list[str], name: str) -> list[str]:
    columns = [column_key(cell) for cell in header]
    if twice := sorted({column for column in columns if column and columns.count(column) > 1}):
        raise InputError(f"{name} has more than one column named {', '.join(twice)}.")
    return columns


def _row(line: int, cells: list[str], columns: list[str]) -> Row:
    padded = cells + [""] * len(columns)
    named = {column: cell for column, cell in zip(columns, padded, strict=False) if column}
    return Row(line, named, tuple(cell for cell in cells[len(columns) :] if cell))


def _tidy(cell: str) -> str:
    return (
        unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", cell))
        .replace("\xa0", " ")
        .strip()
    )
