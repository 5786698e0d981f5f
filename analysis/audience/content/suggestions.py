"""Things to try where a video lost people, each backed by a measurement.

They follow Brame (2016), CBE Life Sciences Education 15(4): signal key ideas, cut into segments,
weed out, match picture and speech, keep it short, and put questions in.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.audience.content.measures import Measure
from analysis.audience.evidence.weighing import SUPPORTS, holds
from analysis.audience.moments import Moment

MOST_SUGGESTIONS = 2
WEED, SHORTEN = "Remove what is not needed.", "Make the video shorter."
SIGNAL = "Highlight the key idea on screen."
BY_MEASURE = {
    "still": "Change the picture, to show what is being said.",
    "silence": "Trim the pause, or talk over it.",
    "pace": "Slow down, and split this into steps.",
    "since_change": "Start a new segment here.",
}
BY_LANE = {
    "lost": (SIGNAL, "I'm lost presses"),
    "quiz": (SIGNAL, "weaker quiz answers"),
    "wandering": ("Put a question here.", "minds elsewhere"),
    "skipped": (WEED, "viewers skipping"),
    "watching": (SHORTEN, "viewers leaving"),
    "retention": (SHORTEN, "drop in retention"),
}


@dataclass(frozen=True)
class Suggestion:
    """`because` names the measurement that backs it, which is not known to be a cause."""

    text: str
    because: str


def suggestions_for(moment: Moment, measures: Sequence[Measure]) -> list[Suggestion]:
    """None for a peak, or for a finding that may mean interest as well as confusion."""
    first: dict[str, Suggestion] = {}
    for each in _backed(moment, measures) if holds(moment) < 0 else ():
        first.setdefault(each.text, each)
    return list(first.values())[:MOST_SUGGESTIONS]


def _backed(moment: Moment, measures: Sequence[Measure]) -> Iterator[Suggestion]:
    standing = {each.key: each for each in measures if each.stands_out}
    still, silence = standing.get("still"), standing.get("silence")
    # If a still picture is mostly silent too, there is no speech for it to match.
    if still and silence and 2 * (silence.value or 0) >= (still.value or 0):
        del standing["still"], standing["silence"]
        yield Suggestion("Trim this stretch.", f"{still.label.lower()} and silence")
    for key, each in standing.items():
        is_slow = key == "pace" and (each.value or 0) < (each.usual or 0)
        because = "long scene" if key == "since_change" else f"{each.label.lower()}, {each.here}"
        yield Suggestion(WEED if is_slow else BY_MEASURE[key], because)
    lanes = {moment.lane, *(each.lane for each in moment.evidence if each.verdict == SUPPORTS)}
    yield from (Suggestion(*words) for lane, words in BY_LANE.items() if lane in lanes)
