"""Selecting or combining features. A reduction sees only its fold's training examples."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.features.band_wavelets import band_of
from analysis.features.statistics import ratio
from analysis.methods import rankings
from analysis.methods.examples import Examples
from analysis.methods.method import Method

# Takes scaled examples without NaN, and their columns' names. Returns the indices of the columns
# to keep, or a matrix of shape (columns, new columns) that combines them.
Reduction: TypeAlias = Callable[[Examples, Sequence[str], Method], Ints | Floats]


def _keep_all(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    return np.arange(len(names))


def _best(merits: Floats, method: Method) -> Ints:
    return np.sort(np.argsort(-merits, kind="stable")[: method.n_kept])


def _information_gain(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    ranks = rankings.personal_ranks(examples)[:, rankings.CRITERIA.index("information gain")]
    return _best(-ranks.mean(axis=0), method)


def _three_way(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    return np.sort(rankings.by_appearances(rankings.personal_ranks(examples))[: method.n_kept])


def _without_gamma(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    return np.flatnonzero([band_of(name) != "gamma" for name in names])


def _frequency_average(examples: Examples, names: Sequence[str], method: Method) -> Floats:
    """Honal's FreqAvg: means of neighbouring columns, within one channel and family."""
    sizes = [len(list(own)) for _, own in groupby(names, lambda name: name.rpartition("/")[0])]
    opens = np.concatenate([np.arange(size) % method.bins_averaged == 0 for size in sizes])
    members = np.equal.outer(np.cumsum(opens), np.arange(opens.sum()) + 1)
    return members / members.sum(axis=0)


def _discriminant(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    """The features that weigh most in the leading discriminant, v in B v = λ W v.

    Honal then multiplies each by its weight and normalises again, which undoes it.
    """
    classes = range(len(examples.classes))
    means = np.array([examples.values[examples.targets == t].mean(axis=0) for t in classes])
    residuals, apart = examples.values - means[examples.targets], means - means.mean(axis=0)
    within = residuals.T @ residuals
    # A little ridge keeps W invertible when features outnumber examples.
    within += np.diag(np.where(within.diagonal() > 0, 1e-3 * within.diagonal(), 1))
    directions = np.linalg.solve(within, apart.T)
    leading = directions @ np.linalg.eigh(apart @ directions)[1][:, -1]
    return _best(np.abs(leading) * examples.values.std(axis=0), method)


def _correlation(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    if method.target == "states" and len(examples.classes) > 2:
        raise InputError("The correlation reduction needs levels, which states lack. Try lda.")
    covariance = (examples.targets - examples.targets.mean()) @ examples.values
    return _best(np.abs(ratio(covariance, examples.values.std(axis=0))), method)


REDUCTIONS: dict[str, Reduction] = {
    "none": _keep_all,
    "information-gain": _information_gain,
    "three-way": _three_way,
    "without-gamma": _without_gamma,
    "frequency-average": _frequency_average,
    "lda": _discriminant,
    "correlation": _correlation,
}
