"""From an alignment to the place of one of the old cut's spans in the new cut."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Ints
from analysis.audience.cuts.aligning import FEWEST_STEPS, NOWHERE, Alignment

SAME, SHORTER, LONGER, CHANGED = "same", "shorter", "longer", "changed"


@dataclass(frozen=True)
class Found:
    """`change` is `changed` where the span rests on its surroundings, and needs a look."""

    start_s: float
    end_s: float
    change: str


def find_span(alignment: Alignment, start_s: float, end_s: float) -> Found | None:
    """None if there is no clear match. The span may end up to a step after the new cut."""
    step_s, origins = alignment.step_s, np.array(alignment.origins)
    first = round(start_s / step_s)
    last = max(round(end_s / step_s), first + 1)
    inside = (origins >= first) & (origins < last)
    if not inside.any():
        return None
    steps = _without_strays(max(_pieces(np.flatnonzero(inside), origins), key=len))
    seen = steps[~np.array(alignment.guessed)[steps]]
    n_old, n_new = last - first, steps[-1] + 1 - steps[0]
    if len(steps) < min(FEWEST_STEPS, 0.6 * n_old):
        return None
    if not alignment.related and len(set(origins[seen])) < 0.8 * n_old:
        return None
    is_sure = len(seen) >= 0.7 * max(n_new, inside.sum()) and _has_ends(alignment, steps)
    change = _change(n_old, n_new, step_s) if is_sure else CHANGED
    return Found(float(steps[0] * step_s), float((steps[-1] + 1) * step_s), change)


def _pieces(steps: Ints, origins: Ints) -> list[Ints]:
    """Split where other old material lies between. New material is taken to belong."""
    n_old_so_far = np.cumsum(origins != NOWHERE)
    return np.split(steps, np.flatnonzero(np.diff(n_old_so_far[steps]) > FEWEST_STEPS) + 1)


def _without_strays(steps: Ints) -> Ints:
    """An edit seldom falls on a whole step, so one step can land on its far side."""
    runs = np.split(steps, np.flatnonzero(np.diff(steps) > FEWEST_STEPS) + 1)
    return np.concatenate([run for run in runs if len(run) > 1] or runs[:1])


def _has_ends(alignment: Alignment, steps: Ints) -> bool:
    """Whether neither end lies deep inside a still picture whose length has changed."""
    stretched = np.pad(alignment.stretched, 2)
    return not any(stretched[edge : edge + 4].all() for edge in (steps[0], steps[-1] + 1))


def _change(n_old: int, n_new: int, step_s: int) -> str:
    if abs(n_new - n_old) <= max(2 if step_s == 1 else 1, 0.05 * n_old):
        return SAME
    return SHORTER if n_new < n_old else LONGER
