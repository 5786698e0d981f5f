"""What the team said of a video, as markers, reports and tables take it."""

from dataclasses import dataclass
from datetime import datetime

from analysis.audience.phrases import clock

TO_FIX, DONE = "to_fix", "done"
LABELS = {TO_FIX: "To fix", "": "Comment", DONE: "Done"}


@dataclass(frozen=True)
class Remark:
    """`end_s` is None for one point in time, and `state` is a key of `LABELS`."""

    start_s: float
    end_s: float | None = None
    text: str = ""
    state: str = ""
    author: str = ""
    written_at: datetime | None = None

    @property
    def label(self) -> str:
        return LABELS[self.state]

    @property
    def when(self) -> str:
        return span_text(self.start_s, self.end_s)

    def is_on(self, start_s: float, end_s: float) -> bool:
        return lies_on(self.start_s, self.end_s, (start_s, end_s))


def span_text(start_s: float, end_s: float | None) -> str:
    """The start is cut to its second, as a player shows it."""
    start = clock(int(start_s))
    return start if end_s is None else f"{start}–{clock(end_s)}"


def lies_on(start_s: float, end_s: float | None, moment_s: tuple[float, float]) -> bool:
    """Half of the shorter span must be shared, so a comment stays with a moment that shifts."""
    first_s, last_s = moment_s
    if end_s is None:
        return first_s <= start_s < last_s
    shared_s = min(end_s, last_s) - max(start_s, first_s)
    return shared_s >= min(end_s - start_s, last_s - first_s) / 2
