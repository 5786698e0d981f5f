"""The spans of one calibration state, as people write them: `0-25;75-100`."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from analysis.errors import InputError
from analysis.recordings.timeline import Span
from analysis.tables import parse_seconds

# Their names, in sessions.csv and on the site.
SPANS = ("low_spans", "high_spans")
MOST_SPANS = 200
MOST_LETTERS = 60 * MOST_SPANS
SLACK_S = 0.05  # typed times are rounded, so spans that touch may overlap a little
TOO_MANY = f"A state may have at most {MOST_SPANS} spans."

SEPARATOR = re.compile(r"[;|\r\n]")
# A dash that starts a time, or its exponent, is a minus sign.
DASH = re.compile(r"(?<=[^\se'‐‒–—−-])\s*(?:[-‐‒–—−]|to)\s*", re.IGNORECASE)
GAP = re.compile(r"\s*,\s+|\s+(?=\d)")


def parse_spans(text: str) -> tuple[Span, ...]:
    """Checked, and in time order. Each time is written as `parse_seconds` takes it."""
    if len(text) > MOST_LETTERS:
        raise InputError(TOO_MANY)
    pieces = SEPARATOR.split(unicodedata.normalize("NFKC", text))
    tidy = (" ".join(piece.split()).strip(", ") for piece in pieces)
    return checked_spans(span for piece in tidy if piece for span in _spans_in(piece))


def format_spans(spans: Iterable[Span]) -> str:
    """Not rounded, so that `parse_spans` gives the very same spans."""
    return ";".join(f"{exact_seconds(each.start_s)}-{exact_seconds(each.end_s)}" for each in spans)


def exact_seconds(seconds: float) -> str:
    return np.format_float_positional(seconds, trim="-")


def checked_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    """In time order. Refuses too many, one that runs backwards, and two that overlap."""
    ordered = sorted(spans, key=lambda span: span.start_s)
    if len(ordered) > MOST_SPANS:
        raise InputError(TOO_MANY)
    for span in ordered:
        if not -math.inf < span.start_s < span.end_s < math.inf:
            raise InputError(f"The span {shown(span)} must end after it starts.")
    for first, second in pairwise(ordered):
        if first == second or first.end_s - second.start_s > SLACK_S:
            raise InputError(f"The spans {shown(first)} and {shown(second)} overlap each other.")
    return tuple(ordered)


def check_apart(low: Sequence[Span], high: Sequence[Span]) -> None:
    for first, second in ((a, b) for a in low for b in high if overlap(a, b)):
        raise InputError(
            "The low and high calibration spans overlap each other: "
            f"{shown(first)} and {shown(second)}."
        )


def overlap(first: Span, second: Span) -> bool:
    return min(first.end_s, second.end_s) - max(first.start_s, second.start_s) > SLACK_S


def is_among(span: Span, spans: Iterable[Span]) -> bool:
    apart_s = (max(abs(span.start_s - it.start_s), abs(span.end_s - it.end_s)) for it in spans)
    return any(each <= SLACK_S for each in apart_s)


def shown(span: Span) -> str:
    return f"{span.start_s:g} to {span.end_s:g} s"


def _spans_in(piece: str) -> list[Span]:
    """Usually one. Spaces or commas may part several, where no decimal comma leaves a doubt."""
    first, *rest = DASH.split(piece)
    between = [GAP.split(part) if GAP.search(part) else part.split(",") for part in rest[:-1]]
    times = [first, *(time for pair in between for time in pair), *rest[-1:]]
    if not (rest and all(times) and all(len(pair) == 2 for pair in between)):
        raise InputError(f"“{piece}” is not a span. Write start-end, and several as 0-25;75-100.")
    times_s = list(map(parse_seconds, times))
    return list(map(Span, times_s[::2], times_s[1::2]))
