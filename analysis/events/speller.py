"""The P300 speller of Hoffmann (2010), as a check that a headset picks up a brain response."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.errors import InputError
from analysis.events.event import Event
from analysis.events.evoked.cutting import cut_evoked
from analysis.events.evoked.detection import Folds, detect
from analysis.events.settings import Settings
from analysis.events.signals import Signals
from analysis.events.statistics import ALPHA
from analysis.events.trials import Trials, Who
from analysis.recordings.recording import Recording

GRID = "ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_"
SIDE = 6
START = re.compile(r"speller: start ([A-Z1-9_])")
LIT = {
    **{f"speller: row {n + 1}": GRID[n * SIDE : (n + 1) * SIDE] for n in range(SIDE)},
    **{f"speller: column {n + 1}": GRID[n::SIDE] for n in range(SIDE)},
}
MAX_FLASHES = 3000
FEWEST_KEPT = 60
# Flashes two steps apart are 0.4 s apart, give or take a frame of the screen.
TOO_SOON_S = 0.4 - 0.04


@dataclass(frozen=True)
class Spelling:
    """`problem` says why nothing could be decoded. The decoder is never told the `character`."""

    character: str
    true_count: int
    n_flashes: int
    n_kept: int = 0
    decoded: str = ""
    auc: float | None = None
    p_value: float | None = None
    response_found: bool = False
    problem: str = ""


def counting_error(reported: int, true_count: int) -> float:
    return abs(reported - true_count) / true_count


def score_speller(recording: Recording) -> Spelling:
    """Score the last run of the speller that the recording's markers hold."""
    character, flashes = _last_run(recording)
    true_count = sum(character in LIT[flash.label] for flash in flashes)
    if not true_count or len(flashes) > MAX_FLASHES:
        raise InputError("The recording holds no complete run of the speller.")
    try:
        signals = Signals.of(recording)
        trials = cut_evoked(signals, flashes, Settings(), Who(), baseline=True)[1]
        hits, counted = _design(flashes)
        good, column = trials.faults == "", GRID.index(character)
        if good.sum() < FEWEST_KEPT:
            raise InputError("Blinks, movement or lost signal spoilt nearly every flash.")
        rows = good & counted[:, column]
        found = detect(trials.rows(rows), hits[rows, column], n_shuffles=999)
        decoded = GRID[int(_evidence(trials.kept, hits[good], counted[good]).argmax())]
    except InputError as error:
        return Spelling(character, true_count, len(flashes), problem=str(error))
    figures = found.auc, found.p_value, found.p_value <= ALPHA
    return Spelling(character, true_count, len(flashes), int(good.sum()), decoded, *figures)


def _last_run(recording: Recording) -> tuple[str, list[Event]]:
    character = ""
    flashes: list[Event] = []
    for marker in recording.markers:
        if start := START.fullmatch(marker.label):
            character, flashes = start[1], []
        elif character and marker.label in LIT:
            flashes.append(Event(marker.time_s, marker.label))
    return character, flashes


def _design(flashes: Sequence[Event]) -> tuple[Bools, Bools]:
    """Whether each flash lit each character, and whether it counts: both (flashes, characters).

    The brain hardly answers a character that was lit just before, so such flashes do not count.
    """
    hits = np.array([[letter in LIT[flash.label] for letter in GRID] for flash in flashes])
    times_s = np.array([flash.time_s for flash in flashes])
    counted = np.ones(hits.shape, dtype=bool)
    for column, lit in enumerate(hits.T):
        counted[lit, column] = np.diff(times_s[lit], prepend=-np.inf) >= TOO_SOON_S
    return hits, counted


def _evidence(trials: Trials, hits: Bools, counted: Bools) -> Floats:
    """For each character: how far its flashes lie from the others, measured on held-out blocks.

    This needs no training run, and no belief about the response's shape or sign.
    """
    own, others = hits & counted, ~hits
    contrasts = own / np.maximum(own.sum(axis=0), 1) - others / np.maximum(others.sum(axis=0), 1)
    return (contrasts * Folds.of(trials).scores(contrasts)).sum(axis=0)
