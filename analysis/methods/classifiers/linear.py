"""Logistic regression and the linear support vector machine."""

import warnings
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.methods.classifiers.base import Arrays, Classifier, softmax
from analysis.methods.examples import Examples
from analysis.methods.method import Method

SHAPES = {"weights": ("features", "classes"), "offsets": ("classes",)}


def fit_standardised(estimator: Any, examples: Examples) -> tuple[Floats, Floats]:
    """Fit a scikit-learn estimator to z-scores, which its solver needs. Returns mean and SD."""
    from sklearn.exceptions import ConvergenceWarning

    mean, spread = examples.values.mean(axis=0), examples.values.std(axis=0)
    spread = np.where(spread > 0, spread, 1)
    with warnings.catch_warnings():
        # The cap on iterations is deliberate, and held-out figures judge the result.
        warnings.simplefilter("ignore", ConvergenceWarning)
        estimator.fit((examples.values - mean) / spread, examples.targets)
    return mean, spread


def fit_linear(estimator: Any, examples: Examples) -> Arrays:
    """The arrays of any scikit-learn linear classifier, for `predict_linear`."""
    mean, spread = fit_standardised(estimator, examples)
    weights = estimator.coef_.T / spread[:, None]
    return {
        "weights": per_class(weights),
        "offsets": per_class(estimator.intercept_ - mean @ weights),
    }


def per_class(values: Floats) -> Floats:
    """scikit-learn keeps one column for two classes: the first class's is zero."""
    return np.concatenate([0 * values, values], axis=-1) if values.shape[-1] == 1 else values


def predict_linear(arrays: Arrays, values: Floats, method: Method) -> Floats:
    return softmax(values @ arrays["weights"] + arrays["offsets"])


def _fit_logistic(examples: Examples, method: Method) -> Arrays:
    from sklearn.linear_model import LogisticRegression

    return fit_linear(LogisticRegression(C=1 / method.penalty, max_iter=200), examples)


def _fit_svm(examples: Examples, method: Method) -> Arrays:
    from sklearn.svm import LinearSVC

    return fit_linear(LinearSVC(C=1 / method.penalty, dual=False, max_iter=200), examples)


LOGISTIC = Classifier(_fit_logistic, predict_linear, SHAPES)
SVM = Classifier(_fit_svm, predict_linear, SHAPES)
