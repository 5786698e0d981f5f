"""attnweb.json: what an exported study holds beyond its tables. The file is optional."""

import json
import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.folder.cells import find_file
from analysis.folder.sessions import FolderSession
from analysis.methods.inclusion import INCLUSIONS
from analysis.methods.method import Method
from analysis.recordings.timeline import Play, Segment

FILE = "attnweb.json"
FORMAT = 1
MAX_BYTES = 100 << 20


@dataclass(frozen=True)
class FolderSettings:
    method: Method
    channels: tuple[str, ...] = ()
    model: Path | None = field(default=None, compare=False)


def read_extras(
    root: Path, sessions: tuple[FolderSession, ...]
) -> tuple[FolderSettings | None, tuple[FolderSession, ...]]:
    """The study's settings, and the sessions with their playback logs, ratings and inclusion."""
    path = root / FILE
    if not path.is_file():
        return None, sessions
    try:
        with path.open("rb") as file:
            extras = json.loads(file.read(MAX_BYTES))
        if extras["format"] > FORMAT:
            raise InputError("it was written by a newer attnweb. Upgrade to read it.")
        by_file = extras["sessions"]
        return _settings(extras, root), tuple(
            _extended(each, by_file.get(each.recordings[0].files[0].name)) for each in sessions
        )
    except InputError as error:
        raise InputError(f"{FILE}: {error}") from error
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{FILE} is damaged. Export the study again, or delete it.") from error


def _settings(extras: dict[str, Any], root: Path) -> FolderSettings:
    model = find_file(root, extras["model"]) if extras["model"] else None
    channels = tuple(map(str, extras["channels"]))
    return FolderSettings(Method.from_dict(extras["method"]), channels, model)


def _extended(session: FolderSession, extra: dict[str, Any] | None) -> FolderSession:
    if extra is None:
        return session
    plays = extra["plays"]
    return replace(
        session,
        plays=None if plays is None else tuple(Play(*map(_finite, each)) for each in plays),
        ratings=tuple(
            Segment(_finite(start), _finite(end), label=str(label))
            for start, end, label in extra["ratings"]
        ),
        inclusion=INCLUSIONS[INCLUSIONS.index(extra["inclusion"])],
    )


def _finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)
