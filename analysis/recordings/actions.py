"""What a viewer did and said while watching, beyond what was played."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Ints
from analysis.recordings.timeline import Play, whole_seconds

PAUSED, HIDDEN, ENDED, LOST = "paused", "hidden", "ended", "lost"
# The answers to a thought probe. The last is for a probe that was shown and not answered.
ON_VIDEO, ELSEWHERE, UNANSWERED = "on the video", "elsewhere", "unanswered"
PROBES = (ON_VIDEO, ELSEWHERE, UNANSWERED)
KINDS = (PAUSED, HIDDEN, ENDED, LOST, *PROBES)
LONGEST_COMMENT = 200


@dataclass(frozen=True)
class Action:
    """`video_s` is where the video stood. Only `LOST` has a `comment`."""

    video_s: float
    kind: str
    comment: str = ""


def times_shown(plays: Iterable[Play], duration_s: float) -> Ints:
    """How often the middle of each second of the video was on screen."""
    centres_s = np.minimum(np.arange(whole_seconds(duration_s)) + 0.5, duration_s - 0.25)
    shown = np.zeros(len(centres_s), dtype=int)
    for play in plays:
        shown += (centres_s >= play.video_start_s) & (centres_s < play.video_end_s)
    return shown
