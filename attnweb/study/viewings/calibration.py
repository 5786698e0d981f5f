"""Changing a session's calibration, given as all of a state's spans or as its first alone."""

import math
from collections.abc import Sequence
from typing import Any

from analysis.errors import InputError
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS, check_apart, checked_spans, is_among, shown
from analysis.recordings.timeline import Span, as_blocks, blocks_of
from attnweb.study.viewings.models import Session, calibration_fields

NAMES = (*CALIBRATION, *SPANS)
WORDS = {"low": "dull", "high": "engaging"}


def changed_calibration(session: Session, given: dict[str, Any]) -> dict[str, Any]:
    """The fields to store, once those of `NAMES` in `given` are applied.

    Only what differs counts, since a client may send back all that it read with one thing edited.
    """
    names = given.keys() & NAMES
    changes = {name: given[name] for name in names if given[name] != getattr(session, name)}
    low, high = (_spans(session, state, changes) for state in WORDS)
    # Single spans may be moved one request at a time. If they still overlap, the session says so.
    if changes and max(len(low), len(high)) > 1:
        check_apart(low, high)
    return calibration_fields(as_blocks(low), as_blocks(high))


def _spans(session: Session, state: str, changes: dict[str, Any]) -> tuple[Span, ...]:
    name, edges = f"{state}_spans", (f"{state}_start_s", f"{state}_end_s")
    stored, edited = blocks_of(getattr(session, state)), changes.keys() & edges
    start_s, end_s = (changes.get(edge, getattr(session, edge)) for edge in edges)
    first = _span(state, start_s, end_s) if edited else None
    if name not in changes:
        return _with_first(state, first, stored[1:]) if edited else stored
    spans = checked_spans(filter(None, (_span(state, *pair) for pair in changes[name] or ())))
    if first and not is_among(first, spans):
        raise InputError(f"{name} contradicts {' and '.join(edges)}. Give one or the other.")
    return spans


def _with_first(state: str, first: Span | None, later: Sequence[Span]) -> tuple[Span, ...]:
    """No first span means no calibration of this state, as it does where there is only one."""
    if first and later and first.start_s >= later[0].start_s:
        raise InputError(
            f"{state}_start_s and {state}_end_s are the first of several spans, and the next is "
            f"{shown(later[0])}. To replace them all, give {state}_spans."
        )
    return checked_spans([first, *later]) if first else ()


def _span(state: str, start_s: float | None, end_s: float | None) -> Span | None:
    subject = f"{WORDS[state]} calibration span"
    if start_s is None and end_s is None:
        return None
    if start_s is None or end_s is None:
        raise InputError(f"Give both the start and the end of the {subject}.")
    if not 0 <= start_s < end_s < math.inf:
        raise InputError(f"The {subject} must start at 0 or later, before its end.")
    return Span(float(start_s), float(end_s))
