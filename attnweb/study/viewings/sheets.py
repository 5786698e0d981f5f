"""Rows that place many sessions: a study folder's sessions.csv, or cells pasted from a sheet."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from analysis.errors import InputError
from analysis.folder import cells
from analysis.folder.sessions import OWN_COLUMNS, PLACING, attributes_in, placement_in
from analysis.folder.study import MAX_TABLE_BYTES
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS
from analysis.recordings.timeline import blocks_of
from analysis.tables import Row, parse_seconds, read_table
from analysis.tables.headers import ALIASES
from analysis.tables.rows import column_key
from analysis.tables.values import decimal_marks, refuse_thousands
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import as_pairs
from attnweb.study.viewings.services import start_fields

NAMING = ("participant", "recording")
TIMES = (*PLACING, *CALIBRATION, *SPANS)
# Without a header, the times that follow a row's names, by their number.
BARE_TIMES = {1: PLACING[:1], 3: (PLACING[0], *SPANS), 5: (PLACING[0], *CALIBRATION)}
OTHER_TABLES = ("videos", "segments", "answers")
FILE_NAME = re.compile(r"\.[a-z]\w*$", re.IGNORECASE)
PASTED = "The pasted rows"
BARE_FORM = (
    "give a code or a file's name, the video's start, and optionally the dull and the engaging "
    "spans. Or paste the header of sessions.csv too."
)


@dataclass(frozen=True)
class Entry:
    """A row. `times` holds only what it gives, by the session's field names."""

    where: str
    code: str
    file: str
    times: dict[str, Any]
    attributes: dict[str, str]


def is_sheet(path: Path) -> bool:
    """By its name or, since people rename it, by its columns."""
    if _table_name(path) == "sessions":
        return True
    try:
        rows = _rows(_bytes_of(path), path.name, [])
    except InputError:
        return False
    # A table of samples may repeat its participant and the video's start on every row.
    names = {tuple(row.cells.get(column) for column in (*NAMING, "video")) for row in rows}
    return 2 * len(names) >= len(rows)


def is_other_table(path: Path) -> bool:
    """Another of a study folder's own files, which comes along when a whole folder is selected."""
    return path.name in ("SIMULATED", "attnweb.json") or _table_name(path) in OTHER_TABLES


def read_sheet(path: Path, video: Video, problems: list[str]) -> list[Entry]:
    rows = _rows(_bytes_of(path), path.name, problems)
    return _entries(rows, path.name, video, problems)


def read_pasted(text: str, video: Video, problems: list[str]) -> list[Entry]:
    lines = text.splitlines()
    top = {column_key(cell) for line in lines[:5] for cell in re.split(r'[\t,;|"]', line)}
    headed = top & {*NAMING, *TIMES, *ALIASES.values()}
    rows = _rows(text.encode(), PASTED, problems) if headed else _bare_rows(lines, problems)
    return _entries(rows, PASTED, video, problems)


def _table_name(path: Path) -> str:
    """Without its ending, or the (1) that a second download adds. Empty for what is no table."""
    named = re.fullmatch(r"(.*?)\s*(\(\d+\))?\.(csv|tsv|xlsx?|ods)(\.gz)?", path.name.casefold())
    return named[1] if named else ""


def _bytes_of(path: Path) -> bytes:
    if path.stat().st_size > MAX_TABLE_BYTES // 10:
        raise InputError(f"{path.name} is too large for a table of viewings.")
    return path.read_bytes()


def _rows(data: bytes, name: str, problems: list[str]) -> list[Row]:
    """Either of the naming columns will do. `problems` gets headers that nearly match."""
    noticed: list[str] = []
    try:
        rows = read_table(data, name, NAMING[:1], optional=sorted(OWN_COLUMNS), problems=noticed)
    except InputError as error:
        try:
            noticed = []
            rows = read_table(
                data, name, NAMING[1:], optional=sorted(OWN_COLUMNS), problems=noticed
            )
        except InputError:
            raise error from None
    if not rows:
        raise InputError(f"{name}: there is no row below the header.")
    if not rows[0].cells.keys() & TIMES:
        lacking = f"{name}: no column gives a time. Name one of {', '.join(TIMES)}."
        raise InputError(" ".join([lacking, *noticed]))
    problems += noticed
    return rows


def _bare_rows(lines: Sequence[str], problems: list[str]) -> list[Row]:
    """Commas and semicolons also stand in times and spans, so each delimiter is tried."""
    filled = {number: line for number, line in enumerate(lines, 1) if line.strip(" \t,;")}
    readings = ({n: _bare_cells(line, mark) for n, line in filled.items()} for mark in "\t;,| ")
    best = max(
        readings, key=lambda rows: sum(_is_time(c.get(PLACING[0], "")) for c in rows.values())
    )
    problems += [f"{PASTED}, line {n}: {BARE_FORM}" for n, found in best.items() if not found]
    return [Row(number, found) for number, found in best.items() if found]


def _bare_cells(line: str, delimiter: str) -> dict[str, str]:
    """A code or a file's name and its times, or the same after sessions.csv's first columns."""
    split = line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter))
    found = [cell.strip() for cell in split]
    whole = len(found) > 3 and FILE_NAME.search(found[1])
    names = (*NAMING, "video") if whole else NAMING[:1]
    while not found[-1] and len(found) - len(names) not in BARE_TIMES and len(found) > 2:
        found.pop()  # an empty column that was copied along
    times = BARE_TIMES.get(len(found) - len(names))
    return dict(zip((*names, *times), found, strict=True)) if times else {}


def _is_time(cell: str) -> bool:
    try:
        parse_seconds(cell)
    except InputError:
        return False
    return True


def _entries(rows: list[Row], name: str, video: Video, problems: list[str]) -> list[Entry]:
    entries, marks = [], decimal_marks(row.cells for row in rows)
    for row in _of_video(rows, name, video):
        where = f"{name}, line {row.line}"
        try:
            refuse_thousands(row.cells, marks)
            code, file = (row.cells.get(column, "") for column in NAMING)
            times = _times(row, video.study.time_zone)
            entries.append(
                Entry(where, code, PureWindowsPath(file).name, times, attributes_in(row))
            )
        except InputError as error:
            problems.append(f"{where}: {error}")
    return entries


def _of_video(rows: list[Row], name: str, video: Video) -> list[Row]:
    """A table of one video may call it otherwise, unless that is the name of another here."""
    named = {row.cells.get("video", "").casefold() for row in rows} - {""}
    if video.name.casefold() in named:
        return [row for row in rows if row.cells["video"].casefold() in (video.name.casefold(), "")]
    if len(named) > 1 or named & {each.name.casefold() for each in video.study.videos.all()}:
        raise InputError(f"{name}: no row is for the video “{video}”. Check its video column.")
    return rows


def _times(row: Row, zone: str) -> dict[str, Any]:
    if row.surplus:
        raise InputError("it has more cells than the header. Quote any with a comma or semicolon.")
    cells.refuse_spilt_spans(row)
    states = (cells.calibration(row, "low"), cells.calibration(row, "high"))
    spans = {name: as_pairs(blocks_of(s)) for name, s in zip(SPANS, states, strict=True) if s}
    placement = placement_in(row)
    return (start_fields(placement, zone) if placement else {}) | spans
