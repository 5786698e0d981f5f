"""Where the picture stands still, and where the scene changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.audience.content.measured import Measured
from analysis.audience.content.stretches import Stretch, stretches_of, unusually_long, usual_s

LEAST_STILL_S = 15
SMALL_CHANGE = 0.02  # of the picture: a cursor or a clock
CLEAR_GAP = 2.5
NEW_SCENE, REST_S = 0.5, 3


@dataclass(frozen=True)
class Still:
    """With `nearly`, a small part of the picture moved."""

    stretch: Stretch
    usual_s: float
    nearly: bool


def still_stretches(change: Floats, allowed: float = 0) -> list[Stretch]:
    """Each begins with the second in which its picture arrived."""
    quiet = stretches_of(change <= allowed)
    return [Stretch(max(0, each.start_s - 1), each.end_s) for each in quiet]


def unusual_stills(measured: Measured) -> list[Still]:
    """A nearly still stretch replaces the wholly still ones in it."""
    kept: list[Still] = []
    for still in _at_each_allowance(measured):
        within = [each for each in kept if each.stretch.shared_s(still.stretch)]
        if all(each.stretch.length_s < still.stretch.length_s - 1 for each in within):
            kept = [*(each for each in kept if each not in within), still]
    return kept


def _at_each_allowance(measured: Measured) -> Iterator[Still]:
    for allowed in (0, SMALL_CHANGE):
        for change in (measured.change, measured.main_change):
            stretches = still_stretches(change, allowed)
            for each in unusually_long(stretches, len(change), least_s=LEAST_STILL_S):
                if _is_clear(change, each, allowed):
                    nearly = bool(_inside(measured.change, each).any())
                    yield Still(each, usual_s(stretches, each, len(change)) or 0, nearly)


def _is_clear(change: Floats, stretch: Stretch, allowed: float) -> bool:
    """Changes of about the allowed size fall on either side of it by chance."""
    elsewhere = np.median(change[change > allowed])
    return bool(elsewhere >= CLEAR_GAP * np.percentile(_inside(change, stretch), 90))


def _inside(change: Floats, stretch: Stretch) -> Floats:
    return change[int(stretch.start_s) + 1 : int(stretch.end_s)]


def scenes(measured: Measured) -> list[Stretch]:
    """One begins at a scene cut, when half the picture changes, and when it stops or starts."""
    change = measured.main_change
    rests = (each for each in still_stretches(change, SMALL_CHANGE) if each.length_s >= REST_S)
    rested_s = [edge_s for each in rests for edge_s in (each.start_s, each.end_s)]
    edges_s = np.r_[0, measured.cuts_s, np.flatnonzero(change >= NEW_SCENE), rested_s, len(change)]
    return [Stretch(*pair) for pair in pairwise(np.unique(np.floor(edges_s)).tolist())]
