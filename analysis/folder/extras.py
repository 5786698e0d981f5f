"""attnweb.json: what an exported study holds beyond its tables. The file is optional."""

import json
import math
import re
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.folder.cells import find_file
from analysis.folder.sessions import FolderSession
from analysis.methods.inclusion import INCLUSIONS
from analysis.methods.method import Method
from analysis.recordings.actions import KINDS, LONGEST_COMMENT, Action
from analysis.recordings.timeline import Play, Segment

FILE = "attnweb.json"
FORMAT = 1
UNRECORDED = "sessions_without_recording"
MAX_BYTES = 100 << 20


@dataclass(frozen=True)
class FolderSettings:
    method: Method
    channels: tuple[str, ...] = ()
    model: Path | None = field(default=None, compare=False)


def read_extras(
    root: Path, sessions: tuple[FolderSession, ...], problems: list[str] | None = None
) -> tuple[FolderSettings | None, tuple[FolderSession, ...]]:
    """The study's settings, and the sessions with their logs, ratings and inclusion.

    A session that has neither a recording nor an entry here is added to `problems`.
    """
    path = root / FILE
    settings, found = _read(path, sessions) if path.is_file() else (None, [None] * len(sessions))
    if problems is not None:
        problems += [
            f"sessions.csv: {session.participant} has no recording for {session.video}, and "
            "nothing was logged. The viewing is kept. If there is a recording, name it in that row."
            for session, extended in zip(sessions, found, strict=True)
            if not (extended or session.recordings)
        ]
    return settings, tuple(new or old for old, new in zip(sessions, found, strict=True))


def _read(
    path: Path, sessions: tuple[FolderSession, ...]
) -> tuple[FolderSettings, list[FolderSession | None]]:
    try:
        with path.open("rb") as file:
            extras = json.loads(file.read(MAX_BYTES))
        if extras["format"] > FORMAT:
            raise InputError("it was written by a newer attnweb. Upgrade to read it.")
        by_file = extras["sessions"]
        by_name = {_key(e["participant"], e["video"]): e for e in extras.get(UNRECORDED, ())}
        entries = (
            by_file.get(each.recordings[0].files[0].name)
            if each.recordings
            else by_name.get(_key(each.participant, each.video))
            for each in sessions
        )
        return _settings(extras, path.parent), list(map(_extended, sessions, entries))
    except InputError as error:
        raise InputError(f"{FILE}: {error}") from error
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{FILE} is damaged. Export the study again, or delete it.") from error


def _settings(extras: dict[str, Any], root: Path) -> FolderSettings:
    model = find_file(root, extras["model"]) if extras["model"] else None
    channels = tuple(map(str, extras["channels"]))
    return FolderSettings(Method.from_dict(extras["method"]), channels, model)


def _key(*names: str) -> tuple[str, ...]:
    """Reading a table tidies its cells, so names are compared in a form which that leaves alone."""
    visible = (re.sub("[\ufeff\u200b]", "", name) for name in names)
    return tuple(" ".join(unicodedata.normalize("NFC", name).split()) for name in visible)


def _extended(session: FolderSession, extra: dict[str, Any] | None) -> FolderSession | None:
    if extra is None:
        return None
    plays, actions = extra["plays"], extra.get("actions")
    return replace(
        session,
        plays=None if plays is None else tuple(Play(*map(_finite, each)) for each in plays),
        ratings=tuple(
            Segment(_finite(start), _finite(end), label=str(label))
            for start, end, label in extra["ratings"]
        ),
        inclusion=INCLUSIONS[INCLUSIONS.index(extra["inclusion"])],
        actions=None if actions is None else tuple(_action(*each) for each in actions),
        expects_recording=bool(extra.get("expects_recording", session.expects_recording)),
        clock_origin=_instant(extra.get("clock_origin")),
    )


def _instant(text: Any) -> datetime | None:
    moment = None if text is None else datetime.fromisoformat(text)
    if moment and not moment.tzinfo:
        raise ValueError(text)
    return moment


def _action(video_s: Any, kind: Any, comment: Any = "") -> Action:
    return Action(_finite(video_s), KINDS[KINDS.index(kind)], comment[:LONGEST_COMMENT].strip())


def _finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)
