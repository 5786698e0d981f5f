"""Telling target trials from others by their waves, on runs that training never saw.

The detector is a linear discriminant on the shrunken covariance of all training trials. That
covariance holds no label, so held-out scores are linear in the labels, and the whole
cross-validation can be repeated for thousands of shuffles at the cost of a few matrix products.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.events.statistics import permutation_p
from analysis.events.trials import Trials
from analysis.statistics import auc

N_BLOCKS = 5
MAX_FOLDS = 20
FEWEST_PER_CLASS = 5
SHUFFLES_AT_ONCE = 500


@dataclass(frozen=True)
class Detection:
    """`held_out` is `runs`, or `blocks` of the only run."""

    auc: float
    p_value: float
    held_out: str
    fold_aucs: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Folds:
    """For each fold: its test and training trials, their features, and labels' way to weights."""

    numbers: Ints
    steps: list[tuple[Bools, Bools, Floats, Floats]]

    @classmethod
    def of(cls, trials: Trials) -> Self:
        # A channel that one run lacks is silent there, and still counts in the others.
        features = np.nan_to_num(np.hstack(list(trials.values.values()))).astype(float)
        numbers = _fold_numbers(trials)
        steps = []
        for test in (numbers == number for number in np.unique(numbers)):
            training = ~_touches(trials, test)
            if training.sum() < 2:
                raise InputError("The events overlap too much to hold any of them out.")
            steps.append((test, training, *_fitted(features[training], features[test])))
        return cls(numbers, steps)

    def scores(self, labels: Floats) -> Floats:
        """Held-out scores for each column of `labels`, which has shape (trials, labellings)."""
        scores = np.zeros(labels.shape)
        for test, training, features, to_weights in self.steps:
            scores[test] = features @ (to_weights @ labels[training])
        return scores


def detect(trials: Trials, targets: Bools, *, n_shuffles: int = 1999) -> Detection:
    """The p-value is the share of shuffles, within folds and trained anew, that do as well."""
    n_targets, n_others = int(targets.sum()), int((~targets).sum())
    if min(n_targets, n_others) < FEWEST_PER_CLASS:
        raise InputError(
            f"Only {n_targets} target and {n_others} other trials are usable. "
            f"At least {FEWEST_PER_CLASS} of each are needed."
        )
    folds, rng = Folds.of(trials), np.random.default_rng(0)
    scores = folds.scores(targets[:, None].astype(float))[:, 0]
    counts = np.diff([*range(0, n_shuffles, SHUFFLES_AT_ONCE), n_shuffles])
    shuffled = np.concatenate([_shuffled_aucs(folds, targets, count, rng) for count in counts])
    observed = auc(scores[~targets], scores[targets])
    fold_aucs = tuple(
        auc(scores[test & ~targets], scores[test & targets])
        if len(set(targets[test])) == 2
        else np.nan
        for test, *_ in folds.steps
    )
    held_out = "runs" if len(set(trials.runs)) > 1 else "blocks"
    return Detection(observed, permutation_p(observed, shuffled), held_out, fold_aucs)


def _fold_numbers(trials: Trials) -> Ints:
    runs = {run: number for number, run in enumerate(dict.fromkeys(trials.runs))}
    if len(runs) > 1:
        return np.array([runs[run] % MAX_FOLDS for run in trials.runs])
    return np.arange(len(trials)) * N_BLOCKS // len(trials)


def _touches(trials: Trials, test: Bools) -> Bools:
    """The test trials, and any that share samples with them."""
    touches = test.copy()
    for run in set(trials.runs[test]):
        spans_s = trials.spans_s[test & (trials.runs == run)]
        overlap = (trials.spans_s[:, 1] > spans_s.min()) & (trials.spans_s[:, 0] < spans_s.max())
        touches |= overlap & (trials.runs == run)
    return touches


def _fitted(training: Floats, test: Floats) -> tuple[Floats, Floats]:
    from sklearn.covariance import ledoit_wolf

    mean, spread = training.mean(axis=0), training.std(axis=0)
    spread[spread == 0] = np.inf
    scaled = (training - mean) / spread
    covariance = ledoit_wolf(scaled, assume_centered=True)[0] + 1e-3 * np.eye(scaled.shape[1])
    return (test - mean) / spread, np.linalg.solve(covariance, scaled.T) / len(scaled)


def _shuffled_aucs(folds: Folds, targets: Bools, count: int, rng: np.random.Generator) -> Floats:
    shuffles = np.repeat(targets[:, None], count, axis=1)
    for test, *_ in folds.steps:
        shuffles[test] = rng.permuted(shuffles[test], axis=0)
    scores = folds.scores(shuffles.astype(float))
    return np.array([auc(s[~t], s[t]) for s, t in zip(scores.T, shuffles.T, strict=True)])
