"""Belle's (2012) rankings of features, made for each person and then pooled."""

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.methods.examples import Examples

CRITERIA = ("Gini", "information gain", "Davies-Bouldin")
TOP_SIZES = (10, 20, 30, 40)


def merits(examples: Examples) -> Floats:
    """Shape (criteria, features), higher being better: the Davies-Bouldin index is negated."""
    examples = examples.without_absent_classes()
    return np.array([*_split_gains(examples), -davies_bouldin(examples)])


def _split_gains(examples: Examples) -> tuple[Floats, Floats]:
    """The fall in Gini impurity, and in entropy (bits), at each feature's best threshold."""
    order = np.argsort(examples.values, axis=0, kind="stable")
    can_split = np.diff(np.take_along_axis(examples.values, order, axis=0), axis=0) > 0
    members = np.equal.outer(np.arange(len(examples.classes)), examples.targets[order])
    below = np.cumsum(members, axis=1)[:, :-1]
    everyone = examples.counts[:, None, None]
    gains = _impurities(everyone) - _impurities(below) - _impurities(everyone - below)
    gini, entropy = (gains * can_split).max(axis=1) / len(examples)
    return gini, entropy


def _impurities(counts: Ints) -> Floats:
    """Gini impurity and entropy, each times the number of examples. Classes are the first axis."""
    total = counts.sum(axis=0)
    shares = counts / total
    logs = np.log2(np.where(shares > 0, shares, 1))
    return total * np.array([1 - (shares**2).sum(axis=0), -(shares * logs).sum(axis=0)])


def davies_bouldin(examples: Examples) -> Floats:
    """For each feature alone: the classes' spread over their distance. Lower is better."""
    groups = [examples.values[examples.targets == t] for t in range(len(examples.classes))]
    means = np.array([group.mean(axis=0) for group in groups])
    spreads = np.array([np.abs(group - group.mean(axis=0)).mean(axis=0) for group in groups])
    apart = np.abs(means[:, None] - means)
    overlap = np.full(apart.shape, np.inf)
    np.divide(spreads[:, None] + spreads, apart, out=overlap, where=apart > 0)
    overlap[np.diag_indices(len(groups))] = 0
    return overlap.max(axis=1).mean(axis=0)


def personal_ranks(examples: Examples) -> Floats:
    """Shape (people, criteria, features), with 1 for the best. Ties share their mean rank.

    If nobody has examples of two classes, everyone counts as one person.
    """
    from scipy.stats import rankdata

    each = [examples.rows(examples.people == person) for person in np.unique(examples.people)]
    each = [own for own in each if own.has_contrast] or [examples]
    return rankdata(-np.array([merits(own) for own in each]).round(12), axis=2)


def appearances(ranks: Floats) -> Floats:
    """How often each feature is in a top 10, 20, 30 or 40, shape (criteria, features)."""
    return np.sum([ranks <= size for size in TOP_SIZES], axis=(0, 1))


def by_appearances(ranks: Floats) -> Ints:
    """The features, best first. The mean rank settles equal counts."""
    return np.lexsort([ranks.mean(axis=(0, 1)), -appearances(ranks).sum(axis=0)])
