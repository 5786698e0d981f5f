"""The rows of sessions.csv."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from analysis.errors import InputError
from analysis.folder.cells import calibration, find_file, moment, refuse_spilt_spans, seconds, text
from analysis.methods.inclusion import AUTOMATIC
from analysis.recordings.actions import Action
from analysis.recordings.marker_choice import OtherClockError
from analysis.recordings.options import NeedsConfirmation, ReadOptions
from analysis.recordings.placing import CALIBRATION, Placement
from analysis.recordings.read import companions_of, read_recording
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.spans import SPANS
from analysis.recordings.timeline import Play, Segment, Span
from analysis.tables import Row

PLACING = ("video_start_s", "video_start_marker", "video_started_at")
OWN_COLUMNS = {"participant", "recording", "video", "time_zone", *PLACING, *CALIBRATION, *SPANS}


@dataclass(frozen=True)
class FolderRecording:
    """`files[0]` is the file that the table names; the rest are its companions.

    `placement` is the marker or clock time from which `video_start_s` was found, if any. That is
    NaN for a table that awaits confirmation.
    """

    files: tuple[Path, ...]
    video_start_s: float
    placement: Placement | None = field(default=None, compare=False)


@dataclass(frozen=True)
class FolderSession:
    """`low` and `high` are on the clock of the first recording.

    Without a recording, times count from `clock_origin`, by which a file can be placed later.
    """

    participant: str
    video: str
    recordings: tuple[FolderRecording, ...]
    low: Span | None = None
    high: Span | None = None
    attributes: dict[str, str] = field(default_factory=dict)
    plays: tuple[Play, ...] | None = None
    ratings: tuple[Segment, ...] = ()
    inclusion: str = AUTOMATIC
    actions: tuple[Action, ...] | None = None
    expects_recording: bool = True
    clock_origin: datetime | None = None


def add_session(
    sessions: dict[tuple[str, str], FolderSession],
    row: Row,
    root: Path,
    video: str,
    options: ReadOptions | None = None,
    duration_s: float | None = None,
    may_wait: bool = False,
) -> None:
    """Add the row as a session, or as one more recording of the same participant and video."""
    participant = text(row, "participant")
    refuse_spilt_spans(row)
    low, high = calibration(row, "low"), calibration(row, "high")
    earlier = sessions.get((participant, video))
    may_wait = may_wait and not (earlier and earlier.recordings)  # others are placed in seconds
    named = row.cells["recording"]
    recordings = (_recording(row, root, options, duration_s, may_wait),) if named else ()
    # Times on a recording's clock say that one was meant to be there.
    expects = bool(recordings or low or high or any(map(row.cells.get, PLACING)))
    session = FolderSession(
        participant, video, recordings, low, high, attributes_in(row), expects_recording=expects
    )
    sessions[participant, video] = _combine(earlier, session) if earlier else session


def attributes_in(row: Row) -> dict[str, str]:
    return {key: cell for key, cell in row.cells.items() if cell and key not in OWN_COLUMNS}


def placement_in(row: Row) -> Placement | None:
    """By offset, by marker or by clock time, if at all. An offset beside those is added to them."""
    offset_s, started_at = seconds(row, "video_start_s"), moment(row, "video_started_at")
    marker = row.cells.get("video_start_marker", "")
    if marker and started_at:
        raise InputError("give video_start_marker or video_started_at, not both.")
    if not (marker or started_at) and offset_s is None:
        return None
    return Placement(offset_s or 0.0, marker, started_at, zone=row.cells.get("time_zone"))


@contextmanager
def naming(name: str, recording: Recording) -> Iterator[None]:
    """A failure to place the video names the file, and its doubts, which may be the cause."""
    try:
        yield
    except InputError as error:
        causes = () if isinstance(error, OtherClockError) else recording.doubts
        doubts = (doubt for doubt in causes if doubt not in str(error))
        raise InputError(" ".join([f"{name}: {error}", *doubts])) from error


def _recording(
    row: Row, root: Path, options: ReadOptions | None, duration_s: float | None, may_wait: bool
) -> FolderRecording:
    path = find_file(root, row.cells["recording"])
    files = (path, *companions_of(Source(path)))
    if (placement := placement_in(row)) is None:
        raise InputError(f"say where the video starts, in one of {', '.join(PLACING)}.")
    if not (placement.marker or placement.started_at):
        return FolderRecording(files, placement.offset_s)
    try:
        recording = read_recording(files, options and options.for_study())
    except NeedsConfirmation:
        if not may_wait:
            raise
        return FolderRecording(files, math.nan, placement)
    with naming(path.name, recording):
        return FolderRecording(files, placement.video_start_s(recording, duration_s), placement)


def _combine(session: FolderSession, addition: FolderSession) -> FolderSession:
    if not addition.recordings:
        raise InputError("recording is empty, and this viewer and video are already listed.")
    if not session.recordings:
        return replace(addition, attributes=addition.attributes | session.attributes)
    (added,) = addition.recordings
    if any(added.files[0] == recording.files[0] for recording in session.recordings):
        raise InputError(f"{added.files[0].name} is already listed for this viewer and video.")
    shift_s = session.recordings[0].video_start_s - added.video_start_s
    if math.isnan(shift_s) and (addition.low or addition.high):
        raise InputError("give its spans in the row of the viewing's first recording.")
    low, high = (each and each.shifted(shift_s) for each in (addition.low, addition.high))
    return replace(
        session,
        recordings=(*session.recordings, added),
        low=session.low or low,
        high=session.high or high,
        attributes=addition.attributes | session.attributes,
    )
