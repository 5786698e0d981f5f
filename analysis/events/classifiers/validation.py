"""Held-out scores for trials. Balancing, scaling and the penalty all come from training folds."""

from collections.abc import Iterator

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.evaluation.metrics import balanced_accuracy, confusion
from analysis.methods.classifiers.sparse import class_shares, fit_sparse

STRENGTHS = np.array([0.1, 0.03, 0.01])
N_INNER = 3
N_REPEATS = 3


def fold_numbers(units: np.ndarray, most: int) -> Ints:
    """A fold for each unit, or for a stretch of neighbouring units if there are too many."""
    order = {unit: number for number, unit in enumerate(dict.fromkeys(units))}
    numbers = np.array([order[unit] for unit in units])
    return numbers * min(most, len(order)) // len(order)


def held_out_shares(values: Floats, targets: Ints, folds: Ints, units: np.ndarray) -> Floats:
    """Each trial's class shares, shape (trials, classes); NaN if training lacks a class.

    The inner folds that choose the penalty keep `units` together, as the outer `folds` do.
    """
    rng, n_classes = np.random.default_rng(0), targets.max() + 1
    shares = np.full((len(targets), n_classes), np.nan)
    tests = list(_testable(targets, folds))
    if not tests:
        return shares
    strengths = _chosen_strengths(values, targets, tests, fold_numbers(units, len(units)), rng)
    used = np.array([_undersampled(targets, ~t, rng) for t in tests for _ in range(N_REPEATS)])
    found = _shares(values, targets, used, np.repeat(strengths, N_REPEATS))
    for at, test in enumerate(tests):
        shares[test] = found[:, at * N_REPEATS : (at + 1) * N_REPEATS].mean(axis=1).T[test]
    return shares


def held_out_decisions(values: Floats, targets: Ints, folds: Ints) -> Ints:
    """Each feature's own decisions, by the nearest class mean; -1 where there is none."""
    decisions = np.full(values.shape, -1)
    for test in _testable(targets, folds):
        means = [values[~test & (targets == t)].mean(axis=0) for t in range(targets.max() + 1)]
        decisions[test] = np.abs(values[test] - np.array(means)[:, None]).argmin(axis=0)
    return decisions


def accuracy(targets: Ints, decisions: Ints, n_classes: int) -> float:
    """Balanced accuracy. Unless every class was tested, chance would not be 1 in `n_classes`."""
    counts = confusion(targets[decisions >= 0], decisions[decisions >= 0], n_classes)
    return balanced_accuracy(counts) if counts.sum(axis=1).all() else np.nan


def accuracies(targets: Ints, shares: Floats) -> tuple[float, float]:
    """Balanced accuracy, and rank accuracy: the share of wrong classes below the true one.

    Tied classes share the credit. Giving it to the first would reward a model for being undecided
    in just the folds that hold that class out.
    """
    n_classes, tested = shares.shape[1], np.isfinite(shares[:, 0])
    targets, shares = targets[tested], shares[tested]
    if len(set(targets)) < n_classes:
        return np.nan, np.nan
    own = shares[np.arange(len(targets)), targets, None]
    below, level = (shares < own).sum(axis=1), (shares == own).sum(axis=1)
    weights = 1 / (n_classes * np.bincount(targets)[targets])
    right, rank = (below + level == n_classes) / level, (below + (level - 1) / 2) / (n_classes - 1)
    return float(weights @ right), float(weights @ rank)


def _testable(targets: Ints, folds: Ints) -> Iterator[Bools]:
    tests = (folds == number for number in np.unique(folds))
    return (test for test in tests if _has_all(targets, ~test))


def _has_all(targets: Ints, rows: Bools) -> bool:
    return bool(np.bincount(targets[rows], minlength=targets.max() + 1).all())


def _undersampled(targets: Ints, allowed: Bools, rng: np.random.Generator) -> Bools:
    used, n_each = np.zeros(len(targets), dtype=bool), np.bincount(targets[allowed]).min()
    for target in range(targets.max() + 1):
        used[rng.permutation(np.flatnonzero(allowed & (targets == target)))[:n_each]] = True
    return used


def _shares(values: Floats, targets: Ints, used: Bools, strengths: Floats) -> Floats:
    """Shape (classes, fits, trials). Rounding keeps a model with no weights exactly undecided."""
    weights, offsets = fit_sparse(values, targets, used, strengths)
    return class_shares(weights @ values.T + offsets[..., None]).round(5)


def _chosen_strengths(
    values: Floats, targets: Ints, tests: list[Bools], units: Ints, rng: np.random.Generator
) -> Floats:
    """For each outer fold, the strength with the least balanced log loss in its inner folds."""
    inner = [
        (at, training, checked)
        for at, test in enumerate(tests)
        for checked in (~test & (units % N_INNER == number) for number in range(N_INNER))
        if checked.any() and _has_all(targets, training := ~test & ~checked)
    ]
    losses = np.zeros((len(tests), len(STRENGTHS)))
    if inner:
        used = np.array([_undersampled(targets, training, rng) for _, training, _ in inner])
        strengths = np.tile(STRENGTHS, len(inner))
        shares = _shares(values, targets, np.repeat(used, len(STRENGTHS), axis=0), strengths)
        right = shares[targets, :, np.arange(len(targets))].reshape(len(targets), len(inner), -1)
        for column, (at, _, checked) in enumerate(inner):
            weights = 1 / np.bincount(targets[~tests[at]])[targets[checked]]
            losses[at] -= weights @ np.log(right[checked, column] + 0.01)
    return STRENGTHS[losses.argmin(axis=1)]
