"""One person watching one video: the input of every method."""

from dataclasses import dataclass

from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Span, Timeline


@dataclass(frozen=True, eq=False)
class Viewing:
    """`low` and `high` are the calibration, on the recording's clock. See `blocks_of`."""

    recording: Recording
    timeline: Timeline
    low: Span | None = None
    high: Span | None = None
