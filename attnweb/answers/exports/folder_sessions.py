"""An exported folder's sessions: their recordings, rows and entries in attnweb.json."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, field
from typing import Any

from analysis.folder.extras import UNRECORDED
from analysis.folder.sessions import OWN_COLUMNS
from analysis.recordings.formats import exported
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS, exact_seconds, format_spans
from analysis.recordings.timeline import Span, blocks_of
from analysis.recordings.viewing import Viewing
from analysis.tables import safe_cell, write_csv
from attnweb.answers.exports.zipping import Member
from attnweb.study.viewings.models import Session


@dataclass
class SessionTables:
    rows: list[dict[str, Any]] = field(default_factory=list)
    by_file: dict[str, dict[str, Any]] = field(default_factory=dict)
    unrecorded: list[dict[str, Any]] = field(default_factory=list)

    def add(self, session: Session, viewing: Viewing | None) -> Iterator[Member]:
        """Yields the session's recording, if it has one."""
        if viewing is None:
            self._add_unrecorded(session)
            return
        name, plays = f"session-{session.pk}{exported.SUFFIX}", viewing.timeline.plays
        yield f"recordings/{name}", exported.write(viewing.recording)
        # Someone who played nothing has no start, and any will do.
        start_s = plays[0].offset_s if plays else 0.0 if session.plays == [] else None
        place = {"recording": f"recordings/{name}", "video_start_s": exact(start_s)}
        self.rows.append(_row(session, viewing.low, viewing.high) | place)
        logged = session.plays is not None and start_s is not None
        self.by_file[name] = _entry(session, list(map(astuple, plays)) if logged else None)
        if session.plays and not plays:  # An import refuses that row, and the log must outlive it.
            self._add_unrecorded(session)

    def _add_unrecorded(self, session: Session) -> None:
        row = _row(session, session.low, session.high)
        self.rows.append(row)
        self.unrecorded.append(
            {name: safe_cell(row[name]) for name in ("participant", "video")}
            | _entry(session, session.plays)
            | {
                "expects_recording": session.expects_recording,
                "clock_origin": session.clock_origin and session.clock_origin.isoformat(),
            }
        )

    def table(self) -> str:
        columns = ["participant", "recording", "video", "video_start_s", *CALIBRATION]
        others = {name for row in self.rows for name in row} - set(columns)
        columns += [*sorted(others - set(SPANS)), *(name for name in SPANS if name in others)]
        return write_csv(columns, ([row.get(name) for name in columns] for row in self.rows))

    def extras(self) -> dict[str, Any]:
        return {"sessions": self.by_file, UNRECORDED: self.unrecorded}


def _entry(session: Session, plays: Iterable[Any] | None) -> dict[str, Any]:
    return {
        "plays": plays,
        "ratings": session.ratings,
        "inclusion": session.inclusion,
        "actions": session.actions,
    }


def _row(session: Session, low: Span | None, high: Span | None) -> dict[str, Any]:
    row = {
        f"{name}_attribute" if name.casefold() in OWN_COLUMNS else name: value
        for name, value in session.participant.attributes.items()
    }
    row |= {"participant": session.participant.code, "video": session.video.name}
    for name, span in (("low", low), ("high", high)):
        if span:
            row |= {f"{name}_start_s": exact(span.start_s), f"{name}_end_s": exact(span.end_s)}
        if len(blocks := blocks_of(span)) > 1:
            row[f"{name}_spans"] = format_spans(blocks)
    return row


def exact(seconds: float | None) -> str:
    """As text, which is not rounded: a rounded start could move an epoch by a sample."""
    return "" if seconds is None else exact_seconds(seconds)
