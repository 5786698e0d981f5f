"""The three nearest-neighbour rules of Nussbaum (2013)."""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.examples import Examples
from analysis.methods.method import Method

# A tree beats comparing every pair only while a few features rule the distances.
TREE_DIMENSIONS = 6.0


def _fit(examples: Examples, method: Method) -> Arrays:
    return {"points": examples.values, "members": np.eye(len(examples.classes))[examples.targets]}


def _mean_label(arrays: Arrays, values: Floats, method: Method) -> Floats:
    # A first viewer has few examples, and consulting most of them gives every epoch one score.
    k = min(method.k, max(1, int(arrays["members"].sum(axis=0).min()) // 2))
    nearest = _nearest(arrays["points"], values, k)[1]
    return np.column_stack([member[nearest].mean(axis=1) for member in arrays["members"].T])


def _majority(arrays: Arrays, values: Floats, method: Method) -> Floats:
    return _winners(_mean_label(arrays, values, method))


def _summed_distance(arrays: Arrays, values: Floats, method: Method) -> Floats:
    classes = [arrays["points"][member > 0] for member in arrays["members"].T]
    k = min(method.k, *(len(points) for points in classes))
    return _winners(-np.column_stack([_nearest(p, values, k)[0].sum(axis=1) for p in classes]))


def _winners(merits: Floats) -> Floats:
    best = merits == merits.max(axis=1, keepdims=True)
    return best / best.sum(axis=1, keepdims=True)


def _nearest(points: Floats, values: Floats, k: int) -> tuple[Floats, Ints]:
    """The distances to, and the indices of, each row's `k` nearest points."""
    spread = points[:: 1 + len(points) // 256].std(axis=0)
    if spread.sum() < TREE_DIMENSIONS * spread.max():
        from scipy.spatial import KDTree

        tree = KDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False)
        distances, nearest = tree.query(values, k)
        return distances.reshape(-1, k), nearest.reshape(-1, k)
    from sklearn.neighbors import NearestNeighbors

    return NearestNeighbors(n_neighbors=k, algorithm="brute").fit(points).kneighbors(values)


def _is_sound(arrays: Arrays, sizes: Mapping[str, int]) -> bool:
    members = arrays["members"]
    one_class_each = np.isin(members, (0, 1)).all() and (members.sum(axis=1) == 1).all()
    return bool(one_class_each and members.any(axis=0).all())


_SHAPES = {"points": ("points", "features"), "members": ("points", "classes")}
MEAN_LABEL = Classifier(_fit, _mean_label, _SHAPES, _is_sound)
MAJORITY = Classifier(_fit, _majority, _SHAPES, _is_sound)
SUMMED_DISTANCE = Classifier(_fit, _summed_distance, _SHAPES, _is_sound)
