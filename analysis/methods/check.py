"""How well a viewer's calibration tells their two states apart, on epochs held out from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.features.families import window_epochs
from analysis.methods.examples import Examples
from analysis.methods.method import Method
from analysis.methods.model import Model
from analysis.methods.sessions import Session
from analysis.methods.targets import HIGH, LOW, TARGETS
from analysis.statistics import auc

MIN_CHECKED_EPOCHS = 4
MIN_BLOCK_EPOCHS = 2
MOST_FOLDS = 4
# A viewer's weight rises between these AUCs.
SHOWS_NOTHING, SHOWS_ENOUGH = 0.5, 0.6

ModelFor: TypeAlias = Callable[[Examples], Model | None]


@dataclass(frozen=True)
class Judgement:
    """Without `whole_blocks`, whatever changed between two spans counts as a change of state."""

    auc: float | None
    whole_blocks: bool = False

    def weight(self, least: float) -> float:
        if self.auc is None:
            return 1.0
        return float(np.interp(self.auc, [SHOWS_NOTHING, SHOWS_ENOUGH], [least, 1]))


def judge_calibration(
    session: Session, method: Method, model_for: ModelFor, *, unseen: Floats | None
) -> Judgement:
    """`unseen` are the calibration's scores, if the model did not learn from it."""
    calibration = session.calibration

    def held_out(held: Bools) -> Floats:
        if unseen is not None:
            return unseen[held]
        return _scores(model_for(calibration.rows(~held)), calibration.rows(held), method)

    if (by_blocks := _by_blocks(calibration, held_out)) is not None:
        return Judgement(by_blocks, whole_blocks=True)
    scores = _by_halves(session, method, model_for) if unseen is None else unseen
    return Judgement(_separation(scores, calibration, MIN_CHECKED_EPOCHS))


def low_and_high(scores: Floats, calibration: Examples) -> list[Floats]:
    known = np.isfinite(scores)
    targets = (calibration.classes.index(label) for label in (LOW, HIGH))
    return [scores[known & (calibration.targets == target)] for target in targets]


def _by_blocks(calibration: Examples, held_out: Callable[[Bools], Floats]) -> float | None:
    """The first blocks of both states are held out together, then the second ones, and so on.

    Only blocks that were held out together are compared, since each fold has its own model.
    """
    states = [_blocks(calibration, label) for label in (LOW, HIGH)]
    n_folds = min(MOST_FOLDS, *map(len, states))
    if n_folds < 2:
        return None
    aucs = []
    for blocks in zip(*(np.array_split(state, n_folds) for state in states), strict=True):
        held = np.isin(calibration.runs, np.concatenate(blocks))
        aucs.append(_separation(held_out(held), calibration.rows(held), MIN_BLOCK_EPOCHS))
    return None if None in aucs else float(np.mean(np.array(aucs)))


def _blocks(calibration: Examples, label: str) -> Ints:
    runs = calibration.runs[calibration.targets == calibration.classes.index(label)]
    blocks, sizes = np.unique(runs, return_counts=True)
    return blocks[sizes >= MIN_BLOCK_EPOCHS]


def _by_halves(session: Session, method: Method, model_for: ModelFor) -> Floats:
    """Scores for each half of each state, from the other half. Epochs that overlap it sit out."""
    calibration, columns = session.calibration, session.viewer.features.names
    scores = np.full(len(calibration), np.nan)
    if not calibration.has_contrast:
        return scores
    offsets = np.concatenate([np.arange(n) - (n - 1) / 2 for n in calibration.counts]) + 0.25
    reach = window_epochs(method, columns) + method.epochs_averaged - 2
    for side in (offsets, -offsets):
        model = model_for(calibration.rows(side < -reach))
        scores[side > 0] = _scores(model, calibration.rows(side > 0), method)
    return scores


def _scores(model: Model | None, tested: Examples, method: Method) -> Floats:
    if model is None:
        return np.full(len(tested), np.nan)
    return TARGETS[method.target].score(model.shares(tested.values, tested.classes), tested.classes)


def _separation(scores: Floats, tested: Examples, fewest: int) -> float | None:
    low, high = low_and_high(scores, tested)
    return auc(low, high) if min(len(low), len(high)) >= fewest else None
