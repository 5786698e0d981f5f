"""The file that a viewing is kept in: a heading, then one line of JSON for each chunk."""

import json
from collections.abc import Iterable
from typing import Any

from analysis.errors import InputError

FORMAT, VERSION = "attnweb-live", 1
HEADING = json.dumps({"format": FORMAT, "version": VERSION})


def dump_log(entries: Iterable[dict[str, Any]]) -> bytes:
    lines = [HEADING, *(json.dumps(entry, separators=(",", ":")) for entry in entries)]
    return "".join(f"{line}\n" for line in lines).encode()


def is_heading(line: str) -> bool:
    heading = _parsed(line) if FORMAT in line else None
    return heading is not None and heading.get("format") == FORMAT


def load_log(lines: Iterable[str]) -> tuple[list[dict[str, Any]], int]:
    """The entries, and the number of damaged lines that were passed over."""
    heading, *entries = [_parsed(line) for line in lines if line.strip()]
    if not heading or heading.get("version") != VERSION:
        raise InputError("a newer attnweb wrote it. Upgrade to read it.")
    return [entry for entry in entries if entry is not None], entries.count(None)


def _parsed(line: str) -> dict[str, Any] | None:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return entry if isinstance(entry, dict) else None
