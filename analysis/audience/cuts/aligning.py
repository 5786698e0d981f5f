"""For each step of a new cut, the step of the old cut that it came from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.audience.captions import Cue
from analysis.audience.cuts import pictures as looks
from analysis.audience.cuts.speech import same_words, spoken

MOST_STEPS = 1800
NOWHERE = -1
FEWEST_STEPS = 3
# Costs, in steps that match perfectly.
EDIT, SLIP = 1.5, 0.3
# Below this share of the shorter cut, what two videos have in common may be a logo or a title.
RELATED_SHARE = 0.35


@dataclass(frozen=True, eq=False)
class Cut:
    """`pictures` has `PER_STEP` pictures for each step, if the video has a file."""

    duration_s: float
    pictures: looks.Pictures | None = None
    cues: Sequence[Cue] = ()


@dataclass(frozen=True)
class Alignment:
    """Each list has an entry for each step of the new cut. `origins` are steps of the old cut.

    A `guessed` step was placed by what lies around it, and not recognised. In a `stretched` one,
    the picture stands still for another length of time, so only its ends are known.
    """

    step_s: int
    origins: list[int]
    guessed: list[bool]
    stretched: list[bool]
    related: bool


def step_for(*durations_s: float) -> int:
    """Seconds to a step: 1, unless the videos are long."""
    return math.ceil(max(durations_s) / MOST_STEPS)


def align(old: Cut, new: Cut) -> Alignment:
    step_s = step_for(old.duration_s, new.duration_s)
    n_new, n_old = shape = math.ceil(new.duration_s / step_s), math.ceil(old.duration_s / step_s)
    seen, stills = _seen(old, new, shape)
    said = same_words(old.cues, new.cues, shape, step_s)
    both_speak = np.outer(spoken(new.cues, n_new, step_s), spoken(old.cues, n_old, step_s))
    seen = _without_backdrop(seen, both_speak)
    origins = _best_path(np.where(said > 0, said + np.maximum(seen, 0), seen))
    _drop_flashes(origins, stills)
    found = origins != NOWHERE
    stretched = _spread_stills(origins, stills, (said[np.arange(n_new), origins] > 0) & found)
    related = bool(len(set(origins[found])) >= RELATED_SHARE * min(shape))
    guessed = _fill_remade(origins, n_old) if related else np.zeros(n_new, dtype=bool)
    return Alignment(step_s, origins.tolist(), guessed.tolist(), stretched.tolist(), related)


def _seen(old: Cut, new: Cut, shape: tuple[int, int]) -> tuple[Floats, Ints]:
    """The pictures' likeness, with or without their bars, and the old cut's stills."""
    if old.pictures is None or new.pictures is None:
        return np.full(shape, -0.3), np.arange(shape[1])
    framings = [(old.pictures, new.pictures)]
    bare = looks.without_bars(old.pictures), looks.without_bars(new.pictures)
    framings += [bare] * (bare[0].greys.shape != bare[1].greys.shape)
    sketches = [(looks.sketch(ours), looks.sketch(theirs)) for ours, theirs in framings]
    seen = max((looks.likeness(*pair) for pair in sketches), key=lambda e: e.max(axis=1).sum())
    # A bad match counts for little, so that a title laid over a few seconds does not end a run.
    return np.maximum(seen, -0.5), looks.stills(sketches[0][0])


def _without_backdrop(seen: Floats, both_speak: Bools) -> Floats:
    """A picture that fills most of both cuts says nothing of where in them a second lies."""
    same = seen > 0
    backdrop = np.outer(same.mean(axis=1) > 0.7, same.mean(axis=0) > 0.7)
    return np.where(backdrop, -0.1 - 0.2 * both_speak, seen)


def _best_path(gains: Floats) -> Ints:
    """Viterbi's path. Playing on is free, a slip of one step costs little, and an edit more."""
    n_new, n_old = gains.shape
    steps, totals = np.arange(n_old + 1), np.r_[np.full(n_old, -EDIT / 2), 0]
    totals[0], came_from = 0, np.empty((n_new, n_old + 1), dtype=np.int16)
    for step in range(n_new):
        ways = np.full((4, n_old + 1), -np.inf)
        ways[0, 1:-1], ways[0, -1] = totals[:-2], totals[-1]
        ways[1, :-1], ways[2, 2:-1] = totals[:-1] - SLIP * bool(step), totals[:-3] - SLIP
        ways[3] = totals.max() - EDIT
        sources = [np.r_[steps[:-1] - 1, n_old], steps, steps - 2, totals.argmax()]
        came_from[step] = np.choose(ways.argmax(axis=0), sources)
        totals = ways.max(axis=0) + np.r_[gains[step], 0]
    path = [int(totals.argmax())]
    for step in range(n_new - 1, 0, -1):
        path.append(int(came_from[step, path[-1]]))
    return np.where(np.array(path[::-1]) == n_old, NOWHERE, path[::-1])


def _drop_flashes(origins: Ints, stills: Ints) -> None:
    """A step or two from elsewhere is more likely a chance likeness than an edit."""
    jumps = (abs(np.diff(origins) - 1) > 1) & (np.diff(stills[origins]) != 0)
    edges = np.flatnonzero(jumps | np.diff(origins == NOWHERE)) + 1
    for run in np.split(origins, edges):
        if len(run) < min(FEWEST_STEPS, len(origins)):
            run[:] = NOWHERE


def _spread_stills(origins: Ints, stills: Ints, said: Bools) -> Bools:
    """Spreads the steps that show one still evenly over it, unless captions have placed them."""
    stretched = np.zeros(len(origins), dtype=bool)
    shown = np.where(origins == NOWHERE, NOWHERE, stills[origins])
    for still in np.unique(shown[shown != NOWHERE]):
        new, old = np.flatnonzero(shown == still), np.flatnonzero(stills == still)
        if len(old) > 2 and said[new].mean() < 0.5:
            origins[new] = _evenly(old[0], len(old), len(new))
            stretched[new] = abs(len(new) - len(old)) > 2
    return stretched


def _fill_remade(origins: Ints, n_old: int) -> Bools:
    """Takes new material for a re-make of what is missing between the same two neighbours."""
    guessed, used = np.zeros(len(origins), dtype=bool), np.isin(np.arange(n_old), origins)
    around = np.r_[-1, origins, n_old]
    edges = np.flatnonzero(np.diff(np.r_[False, origins == NOWHERE, False]))
    for start, end in edges.reshape(-1, 2):
        first, last = around[start] + 1, around[end + 1]
        if min(last - first, end - start) >= FEWEST_STEPS and used[first:last].mean() < 0.2:
            origins[start:end] = _evenly(first, last - first, end - start)
            guessed[start:end] = True
    return guessed


def _evenly(first: int, length: int, n: int) -> Ints:
    return first + ((np.arange(n) + 0.5) * length / n).astype(int)
