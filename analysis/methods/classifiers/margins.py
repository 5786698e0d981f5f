"""Honal's (2005) linear predictors: two support vector machines, and least squares."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.methods.classifiers import linear
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.examples import Examples
from analysis.methods.method import Method
from analysis.methods.targets import DEMAND_LEVELS

EPSILON = 0.1
# Within this of either end, and past it, a level bends so that it stays inside 0-1 and in order.
BEND = 0.1
REGRESSION_SHAPES = {"weights": ("features",), "offset": (), "levels": ("classes",)}


def levels_of(examples: Examples, method: Method) -> Floats:
    """Each class's level, from 0 for low to 1 for high."""
    if method.target == "states":
        raise InputError(f"The classifier {method.classifier} needs levels, which states lack.")
    return np.array([DEMAND_LEVELS[name] for name in examples.classes])


def level_shares(predicted: Floats, levels: Floats) -> Floats:
    """Shares whose largest is the nearest level's, and whose mean level is the prediction."""
    places = (levels - levels[0]) / np.ptp(levels)
    place = (predicted - levels[0]) / np.ptp(levels)
    inside = np.clip(place, BEND, 1 - BEND)
    beyond = place - inside
    place = inside + BEND * beyond / (BEND + np.abs(beyond))
    return np.column_stack([np.interp(place, places, own) for own in np.eye(len(levels))])


def has_sound_levels(arrays: Arrays, sizes: Mapping[str, int]) -> bool:
    return sizes["classes"] > 1 and bool((np.diff(arrays["levels"]) > 0).all())


def _cost(examples: Examples, method: Method) -> float:
    """C is 1 / mean ‖x‖² when the penalty is 1; for z-scores that mean is the feature count."""
    return 1 / (method.penalty * examples.values.shape[1])


def _fit_crammer_singer(examples: Examples, method: Method) -> Arrays:
    from sklearn.svm import LinearSVC

    cost = _cost(examples, method)
    machine = LinearSVC(multi_class="crammer_singer", C=cost, tol=0.1, random_state=0)
    return linear.fit_linear(machine, examples)


def _fit_regression(estimator: Any, examples: Examples, method: Method) -> Arrays:
    levels = levels_of(examples, method)
    targets = levels[examples.targets]
    # liblinear shrinks the intercept too, so the targets are centred for it.
    centred: Any = targets - targets.mean()
    mean, spread = linear.fit_standardised(estimator, replace(examples, targets=centred))
    weights = estimator.coef_ / spread
    offset = targets.mean() + np.sum(estimator.intercept_) - mean @ weights
    return {"weights": weights, "offset": np.array(offset), "levels": levels}


def _fit_svr(examples: Examples, method: Method) -> Arrays:
    from sklearn.svm import LinearSVR

    machine = LinearSVR(epsilon=EPSILON, C=_cost(examples, method), tol=0.01, random_state=0)
    return _fit_regression(machine, examples, method)


def _fit_least_squares(examples: Examples, method: Method) -> Arrays:
    from sklearn.linear_model import LinearRegression

    return _fit_regression(LinearRegression(), examples, method)


def _predict_level(arrays: Arrays, values: Floats, method: Method) -> Floats:
    return level_shares(values @ arrays["weights"] + arrays["offset"], arrays["levels"])


CRAMMER_SINGER = Classifier(_fit_crammer_singer, linear.predict_linear, linear.SHAPES)
SVM_REGRESSION = Classifier(_fit_svr, _predict_level, REGRESSION_SHAPES, has_sound_levels)
LEAST_SQUARES = Classifier(_fit_least_squares, _predict_level, REGRESSION_SHAPES, has_sound_levels)
