"""How much of the video a viewer saw, and what they count in, in plain words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.recordings.actions import ENDED, Action, times_shown
from analysis.recordings.timeline import Play

# Players start late and stop early by about this much, which is no choice of the viewer's.
SLACK_S = 2
LANE_WORDS = {
    **dict.fromkeys(("watching", "skipped", "replayed", "paused", "hidden"), "what they did"),
    **dict.fromkeys(("wandering", "lost"), "what they said"),
    "heart": "heart",
    "blinks": "blinks",
    **dict.fromkeys(("skin_level", "skin_response"), "skin"),
    "heat_flux": "body heat",
}


@dataclass(frozen=True)
class Watched:
    """`left_s` is the furthest point of a viewer who never reached the end."""

    share: float
    skipped_s: int
    left_s: float | None
    n_seconds: int

    def __str__(self) -> str:
        from analysis.audience.wording import clock

        if not self.share:
            return "watched none of the video"
        words = []
        if self.skipped_s > self.n_seconds / 2:
            words.append("skipped most of the video")
        elif self.skipped_s > SLACK_S:
            words.append(f"skipped {clock(self.skipped_s)} of the video")
        if self.left_s is not None:
            words.append(f"left at {clock(self.left_s)}")
        return " and ".join(words) or "watched to the end"


def watched(plays: Sequence[Play], actions: Iterable[Action], duration_s: float) -> Watched:
    shown = times_shown(plays, duration_s) > 0
    furthest_s = max((play.video_end_s for play in plays), default=0.0)
    ended = furthest_s >= duration_s - SLACK_S or any(each.kind == ENDED for each in actions)
    passed = shown if ended else shown[: round(furthest_s)]
    skipped_s = int(np.count_nonzero(~passed))
    return Watched(float(shown.mean()), skipped_s, None if ended else furthest_s, len(shown))


def lanes_in_words(keys: Iterable[str]) -> str:
    """Such as "what they did, what they said, heart"."""
    keys = list(keys)
    known = [words for key, words in LANE_WORDS.items() if key in keys]
    others = [key.replace("_", " ") for key in keys if key not in LANE_WORDS]
    return ", ".join(dict.fromkeys(known + others))
