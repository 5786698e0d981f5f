"""A viewer's own marks of how demanding each part of a video was."""

from itertools import pairwise
from typing import Any

from analysis.errors import InputError

LEVELS = {
    "low": "It took no effort.",
    "medium": "It took some effort, and I followed nearly all.",
    "high": "It took all my effort, and I got the gist at best.",
    "overload": "I had given up.",
}
MOST_SPANS = 2000


def clean_ratings(rows: Any, duration_s: float) -> list[list[Any]]:
    """`[start_s, end_s, level]` rows in order, cut to the video, with like neighbours joined."""
    if not (isinstance(rows, list) and len(rows) <= MOST_SPANS and all(map(_is_span, rows))):
        raise InputError(f"Each mark needs a start, a later end and one of: {', '.join(LEVELS)}.")
    rows = sorted(rows)
    if any(later[0] < earlier[1] for earlier, later in pairwise(rows)):
        raise InputError("Two marks overlap.")
    spans: list[list[Any]] = []
    for start_s, end_s, level in rows:
        start_s, end_s = (round(min(time_s, duration_s), 2) for time_s in (start_s, end_s))
        if spans and spans[-1][1:] == [start_s, level]:
            spans[-1][1] = end_s
        elif end_s > start_s:
            spans.append([start_s, end_s, level])
    return spans


def _is_span(row: Any) -> bool:
    match row:
        case [int() | float() as start_s, int() | float() as end_s, str() as level]:
            return 0 <= start_s < end_s and level in LEVELS
    return False
