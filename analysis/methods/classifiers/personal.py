"""A linear discriminant for each viewer, which the other viewers steady."""

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import mean_present
from analysis.methods.classifiers.base import Arrays, Classifier, softmax
from analysis.methods.examples import Examples
from analysis.methods.method import Method

STUDY_EPOCHS = 100.0
OWN_SHARE = 0.6
RIDGE = 0.2


def _sums(examples: Examples, method: Method) -> Arrays:
    means = np.array([mean_present(examples.values[examples.targets == t], 0) for t in (0, 1)])
    residuals = examples.values - means[examples.targets]
    there = np.isfinite(residuals).astype(float)
    residuals, contrast = np.nan_to_num(residuals), means[1] - means[0]
    return {
        "scatter": residuals.T @ residuals,
        "epochs": there.sum(axis=0),
        "contrast": np.nan_to_num(contrast),
        "people": np.isfinite(contrast).astype(float),
    }


def _adapt(study: Arrays, calibration: Examples, method: Method) -> Arrays | None:
    own = _sums(calibration, method)
    weight = np.minimum(1, STUDY_EPOCHS / np.maximum(study["epochs"], 1))
    epochs = np.maximum(own["epochs"] + weight * study["epochs"], 1)
    scatter = own["scatter"] + study["scatter"] * np.sqrt(np.outer(weight, weight))
    covariance = scatter / np.sqrt(np.outer(epochs, epochs))
    covariance += np.diag(RIDGE * np.diag(covariance) + 1e-9)
    others = (1 - OWN_SHARE) * np.minimum(study["people"], 1)
    total = OWN_SHARE * own["people"] + others
    if not total.any():
        return None
    usual = study["contrast"] / np.maximum(study["people"], 1)
    contrast = (OWN_SHARE * own["contrast"] + others * usual) / np.maximum(total, 1e-9)
    return {"weights": np.linalg.solve(covariance, contrast)}


def _predict(arrays: Arrays, values: Floats, method: Method) -> Floats:
    return softmax(np.outer(np.nan_to_num(values) @ arrays["weights"], [0, 1]))


PERSONAL = Classifier(
    _sums,
    _predict,
    {
        "scatter": ("features", "features"),
        **dict.fromkeys(("epochs", "contrast", "people"), ("features",)),
    },
    adapt=_adapt,
)
