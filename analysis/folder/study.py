"""Open a study folder, or its zip, and read its three tables."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.errors import InputError
from analysis.folder.cells import find_file, seconds, span, text
from analysis.folder.extras import FolderSettings, read_extras
from analysis.folder.sessions import FolderRecording, FolderSession, add_session
from analysis.methods.targets import tidy_label
from analysis.recordings.archive import is_clutter, is_zip, unpack_zip
from analysis.recordings.source import find_name
from analysis.recordings.timeline import Segment
from analysis.tables import Row, read_table

__all__ = ["FolderRecording", "FolderSession", "FolderVideo", "StudyFolder", "open_study"]

MAX_TABLE_BYTES = 20 * 1024**2


@dataclass(frozen=True)
class FolderVideo:
    name: str
    file: Path | None
    duration_s: float | None
    segments: tuple[Segment, ...] = ()
    retention: Path | None = None


@dataclass(frozen=True)
class StudyFolder:
    """`problems` name rows that were left out or look wrong. A file SIMULATED marks made data."""

    name: str
    videos: tuple[FolderVideo, ...]
    sessions: tuple[FolderSession, ...]
    problems: tuple[str, ...] = ()
    simulated: bool = False
    settings: FolderSettings | None = None


@contextmanager
def open_study(path: Path) -> Iterator[StudyFolder]:
    """The study in a folder or a zip. A zip's files exist only inside the `with` block."""
    if path.is_dir():
        yield _read_study(path, path.resolve().name)
    elif path.is_file() and is_zip(path):
        with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
            unpack_zip(path, Path(folder))
            yield _read_study(Path(folder), path.stem)
    elif path.exists():
        raise InputError(f"{path.name} is neither a study folder nor a zip of one.")
    else:
        raise InputError(f"{path}: no such folder or zip.")


def _read_study(top: Path, name: str) -> StudyFolder:
    root = _find_root(top, name)
    tables = _load_tables(root, name)
    videos: dict[str, FolderVideo] = {}
    sessions: dict[tuple[str, str], FolderSession] = {}
    problems: list[str] = []

    def each_row(table: str, required: list[str], add: Callable[[Row], None]) -> None:
        for row in read_table(tables[table], table, required, list(tables.values())):
            try:
                if row.surplus:
                    raise InputError(
                        "it has more cells than the header. Quote any with a comma or a semicolon."
                    )
                add(row)
            except InputError as error:
                problems.append(f"{table}, line {row.line}: {error}")

    each_row("videos.csv", ["video"], lambda row: _add_video(videos, row, root))
    if tables.get("segments.csv", b"").strip():
        each_row("segments.csv", ["video", "start_s", "end_s"], lambda r: _add_segment(videos, r))
    if tables.get("sessions.csv", b"").strip() or not any(v.retention for v in videos.values()):
        if "sessions.csv" not in tables:
            raise InputError(" ".join([_no_sessions(name), *problems[:1]]))
        each_row(
            "sessions.csv",
            ["participant", "recording", "video"],
            lambda row: add_session(sessions, row, root, _video(videos, row).name),
        )
    simulated = find_name("SIMULATED", (p for p in root.iterdir() if p.is_file())) is not None
    settings, extended = read_extras(root, tuple(sessions.values()), problems)
    return StudyFolder(name, tuple(videos.values()), extended, tuple(problems), simulated, settings)


def _no_sessions(study: str) -> str:
    return f"{study} has no sessions.csv, which lists a study's recordings."


def _find_root(folder: Path, name: str) -> Path:
    while not any(find_name(table, folder.iterdir()) for table in ("sessions.csv", "videos.csv")):
        inner = [p for p in folder.iterdir() if p.is_dir() and not is_clutter(Path(p.name))]
        if len(inner) != 1 or inner[0].is_symlink():
            raise InputError(_no_sessions(name))
        folder = inner[0]
    return folder


def _load_tables(root: Path, study: str) -> dict[str, bytes]:
    tables = {}
    for table in ("videos.csv", "segments.csv", "sessions.csv"):
        path = find_name(table, (path for path in root.iterdir() if path.is_file()))
        if path and path.stat().st_size > MAX_TABLE_BYTES:
            raise InputError(f"{table} is larger than {MAX_TABLE_BYTES // 1024**2} MiB.")
        if path:
            tables[table] = path.read_bytes()
    if "videos.csv" not in tables:
        raise InputError(f"{study} has no videos.csv.")
    return tables


def _add_video(videos: dict[str, FolderVideo], row: Row, root: Path) -> None:
    name, duration_s = text(row, "video"), seconds(row, "duration_s")
    if name in videos:
        raise InputError(f"the video “{name}” is listed twice.")
    if duration_s is not None and duration_s <= 0:
        raise InputError(f"duration_s must be above 0, not {duration_s:g}.")
    if duration_s is None and not row.cells.get("file"):
        raise InputError(f"the video “{name}” needs a file or a duration_s.")
    found, missing = {}, []
    for column in ("file", "retention"):
        try:
            found[column] = find_file(root, row.cells[column]) if row.cells.get(column) else None
        except InputError as error:
            missing.append(str(error))
    file, retention = found.get("file"), found.get("retention")
    if file or duration_s:  # Its curves stand, whichever file is gone.
        videos[name] = FolderVideo(name, file, duration_s, retention=retention)
    if missing:
        raise InputError(" Also, ".join(missing))


def _add_segment(videos: dict[str, FolderVideo], row: Row) -> None:
    video, times = _video(videos, row), span(row, "start_s", "end_s")
    if times is None:
        raise InputError("start_s and end_s are empty.")
    if times.start_s < 0 or times.start_s >= (video.duration_s or float("inf")):
        raise InputError(f"start_s, {times.start_s:g}, lies outside the video.")
    label = tidy_label(row.cells.get("label", ""))
    segment = Segment(times.start_s, times.end_s, row.cells.get("name", ""), label)
    videos[video.name] = replace(video, segments=(*video.segments, segment))


def _video(videos: dict[str, FolderVideo], row: Row) -> FolderVideo:
    name = text(row, "video")
    alike = (video for video in videos.values() if video.name.casefold() == name.casefold())
    if video := videos.get(name) or next(alike, None):
        return video
    raise InputError(f"videos.csv has no usable row for the video “{name}”.")
