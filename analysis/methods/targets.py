"""What a method's labels mean, and how the classes' shares become one score."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.timeline import Segment

LOW, HIGH = "low", "high"
ATTENTIVENESS, STATE_SCORE = "attentiveness", "state score"
DEMAND_LEVELS = {LOW: 0.0, "medium": 0.5, HIGH: 1.0}


@dataclass(frozen=True)
class Target:
    """`classes` picks, in order, the labels to learn from those that a study uses.

    `score` turns shares of shape (epochs, classes) into 0-1. An `ordered` target runs from low to
    high, so calibration can train it and set a threshold on it. A `rated` one learns from
    viewers' own ratings where they gave any.
    """

    classes: Callable[[Collection[str]], tuple[str, ...]]
    score: Callable[[Floats, Sequence[str]], Floats]
    ordered: bool = True
    rated: bool = False


def _expected_level(shares: Floats, classes: Sequence[str]) -> Floats:
    return shares @ np.array([DEMAND_LEVELS[name] for name in classes])


def _demand_classes(labels: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in DEMAND_LEVELS if name in (LOW, HIGH) or name in labels)


def _state_score(shares: Floats, classes: Sequence[str]) -> Floats:
    """The share of `high` where that is a state, and otherwise that of the likeliest state."""
    return shares[:, classes.index(HIGH)] if HIGH in classes else shares.max(axis=1)


TARGETS: dict[str, Target] = {
    "attention": Target(lambda labels: (LOW, HIGH), _expected_level),
    # Honal (2005) found that medium overlapped both ends, and overload lay beside high.
    "demand": Target(lambda labels: (LOW, HIGH), _expected_level, rated=True),
    "graded-demand": Target(_demand_classes, _expected_level, rated=True),
    "states": Target(lambda labels: tuple(sorted(labels)), _state_score, ordered=False),
}


def tidy_label(label: str) -> str:
    """`low` and `high` count in any case. Other labels stay as they were typed."""
    label = label.strip()
    return label.lower() if label.lower() in (LOW, HIGH) else label


def labels_for(
    target: str, ratings: Sequence[Segment], segments: Sequence[Segment]
) -> Sequence[Segment]:
    """A viewer's own ratings where they count, and otherwise the video's segments.

    Ratings say how demanding a span was, which is not how attentive the viewer was.
    """
    return ratings if ratings and TARGETS[target].rated else segments


def measure_of(target: str) -> str:
    """What a target's score stands for, in users' words."""
    if not TARGETS[target].ordered:
        return STATE_SCORE
    return "task demand" if TARGETS[target].rated else ATTENTIVENESS


def measure_notes(measure: str) -> list[str]:
    """What must be said beside a curve that is not one of attentiveness."""
    if measure == STATE_SCORE:
        return [
            "This curve is not attention. It is how sure the method is of each viewer's likeliest "
            "state or, if one label is “high”, of that state. Read the share in each state instead."
        ]
    demand = "This curve is mental demand, not attention: a hard part can also lose its audience."
    return [] if measure == ATTENTIVENESS else [demand]
