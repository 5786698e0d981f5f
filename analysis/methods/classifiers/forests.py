"""Belle's (2012) forest of forests, whose size follows the number of features."""

import math

from analysis.methods.classifiers import forest
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.examples import Examples
from analysis.methods.method import Method


def forest_sizes(n_features: int) -> tuple[int, int]:
    """The number of forests, and of trees in each."""
    return max(1, math.ceil(2 * math.log(n_features))), math.ceil(10 + n_features / 10)


def _fit(examples: Examples, method: Method) -> Arrays:
    """The forests are of one size, so the mean of all trees is the mean of the forests."""
    from sklearn.ensemble import RandomForestClassifier

    n_forests, n_trees = forest_sizes(examples.values.shape[1])
    trees = []
    for seed in range(n_forests):
        one = RandomForestClassifier(n_trees, max_depth=forest.MAX_DEPTH, random_state=seed)
        trees += one.fit(examples.values, examples.targets).estimators_
    return forest.trees_as_arrays(trees[: forest.MAX_TREES])


FOREST_OF_FORESTS = Classifier(_fit, forest.predict_forest, forest.SHAPES, forest.is_sound_forest)
