"""Honal's (2005) figures for states and for levels of demand."""

from typing import Any

import numpy as np

from analysis.arrays import Floats


def normalised_loss(balanced_accuracy: float, n_classes: int) -> float:
    """0 is perfect and 1 is chance, however many classes there are."""
    return (1 - balanced_accuracy) / (1 - 1 / n_classes)


def level_figures(truth: Floats, predicted: Floats) -> dict[str, Any]:
    """Each of two or more true levels counts equally. The line fits prediction on truth."""
    _, level, counts = np.unique(truth, return_inverse=True, return_counts=True)
    weights = 1 / counts[level]
    (of_truth, shared), (_, of_predicted) = np.cov(truth, predicted, aweights=weights, ddof=0)
    slope = shared / of_truth
    return {
        "balanced_rmse": float(np.sqrt(np.average((predicted - truth) ** 2, weights=weights))),
        "correlation": float(shared / np.sqrt(of_truth * of_predicted)) if of_predicted else None,
        "slope": float(slope),
        "intercept": float(np.average(predicted - slope * truth, weights=weights)),
    }


def rating_agreement(first: np.ndarray, second: np.ndarray, level: object) -> float | None:
    """The seconds that two labellings both give `level`, over the larger of their two totals."""
    larger = max(np.count_nonzero(first == level), np.count_nonzero(second == level))
    return np.count_nonzero((first == level) & (second == level)) / larger if larger else None
