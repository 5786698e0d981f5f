"""A random forest, kept as plain arrays of nodes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.examples import Examples
from analysis.methods.method import Method

LEAF = -1
MAX_TREES, MAX_DEPTH = 5000, 200
SHARES_AT_ONCE = 1_000_000
INDICES = ("roots", "left", "right", "feature")
SHAPES = {
    "roots": ("trees",),
    **dict.fromkeys(("left", "right", "feature", "threshold"), ("nodes",)),
    "shares": ("nodes", "classes"),
}


def _fit(examples: Examples, method: Method) -> Arrays:
    from sklearn.ensemble import RandomForestClassifier

    forest = RandomForestClassifier(method.n_trees, max_depth=MAX_DEPTH, random_state=0)
    return trees_as_arrays(forest.fit(examples.values, examples.targets).estimators_)


def trees_as_arrays(estimators: Sequence[Any]) -> Arrays:
    """The nodes of fitted scikit-learn trees, end to end."""
    trees = [estimator.tree_ for estimator in estimators]
    sizes = [tree.node_count for tree in trees]
    roots = np.cumsum([0, *sizes[:-1]])

    def joined(name: str) -> np.ndarray:
        return np.concatenate([getattr(tree, name) for tree in trees])

    leaf, shifts = joined("children_left") < 0, np.repeat(roots, sizes)
    return {
        "roots": roots,
        "left": np.where(leaf, LEAF, joined("children_left") + shifts),
        "right": np.where(leaf, LEAF, joined("children_right") + shifts),
        "feature": np.where(leaf, 0, joined("feature")),
        "threshold": joined("threshold"),
        "shares": joined("value")[:, 0],
    }


def predict_forest(arrays: Arrays, values: Floats, method: Method) -> Floats:
    n_shares = len(values) * len(arrays["roots"]) * arrays["shares"].shape[1]
    # scikit-learn chose its thresholds among single-precision values.
    parts = np.array_split(values.astype(np.float32), 1 + n_shares // SHARES_AT_ONCE)
    return np.concatenate([arrays["shares"][_leaves(arrays, part)].mean(axis=1) for part in parts])


def _leaves(arrays: Arrays, values: Floats) -> np.ndarray:
    """The leaf that each row reaches in each tree, shape (rows, trees)."""
    n_trees = len(arrays["roots"])
    nodes = np.tile(arrays["roots"], len(values))
    moving = np.arange(len(nodes))
    for _ in range(MAX_DEPTH):
        moving = moving[arrays["left"][nodes[moving]] != LEAF]
        if not len(moving):
            break
        at = nodes[moving]
        goes_left = values[moving // n_trees, arrays["feature"][at]] <= arrays["threshold"][at]
        nodes[moving] = np.where(goes_left, arrays["left"][at], arrays["right"][at])
    return nodes.reshape(len(values), n_trees)


def is_sound_forest(arrays: Arrays, sizes: Mapping[str, int]) -> bool:
    """Every index is in range and every child follows its parent, so no path can loop."""
    if sizes["trees"] > MAX_TREES or any(arrays[name].dtype.kind != "i" for name in INDICES):
        return False
    inner = np.flatnonzero(arrays["left"] != LEAF)
    ranges = [
        (arrays["roots"], 0, sizes["nodes"]),
        (arrays["feature"], 0, sizes["features"]),
        (arrays["left"][inner], inner + 1, sizes["nodes"]),
        (arrays["right"][inner], inner + 1, sizes["nodes"]),
    ]
    in_range = all(((values >= low) & (values < end)).all() for values, low, end in ranges)
    shares = arrays["shares"]
    return bool(in_range and (shares >= 0).all() and np.allclose(shares.sum(axis=1), 1))


FOREST = Classifier(_fit, predict_forest, SHAPES, is_sound_forest)
