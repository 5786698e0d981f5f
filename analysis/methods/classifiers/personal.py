"""A linear discriminant for each viewer, steadied by the rest of the study.

People differ in which bands change with effort, so a viewer's own calibration says most about the
contrast between low and high. It is too short to say much about the noise, which is alike in
everyone. Both are therefore blended with the other participants', in proportion to the evidence.
"""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Floats
from analysis.methods.classifiers.base import Arrays, Classifier, softmax
from analysis.methods.examples import Examples
from analysis.methods.method import Method
from analysis.methods.smoothing import NOISE_LOG_ODDS
from analysis.statistics import divide

# What the study counts for, against a viewer's own seconds: for the noise, and for the contrast.
STUDY_NOISE_S, STUDY_CONTRAST_S = 100.0, 10.0
# The mean contrast of this many people is believed by half.
HALF_BELIEVED = 3.0
RIDGE = 0.2
# Beyond this many SDs past a class's mean, a feature is more likely an artefact than a state.
PLAUSIBLE_SD = 2.5
MIN_EPOCHS = 2


def by_class(examples: Examples) -> tuple[Floats, Floats, Floats]:
    """Counts and means of shape (classes, features), and each epoch less its class's mean."""
    there = ~np.isnan(examples.values)
    values = np.where(there, examples.values, 0)
    members = np.equal.outer(np.arange(len(examples.classes)), examples.targets).astype(float)
    counts = members @ there
    means = members @ values / np.maximum(counts, 1)
    return counts, means, (values - means[examples.targets]) * there


def class_sums(examples: Examples, method: Method) -> Arrays:
    counts, means, residuals = by_class(examples)
    # Slow wander survives smoothing, so half of the noise is measured over four epochs at a time.
    slow = (residuals[:-3] + residuals[1:-2] + residuals[2:-1] + residuals[3:]) / 2
    fewest = np.minimum(counts[0], counts[-1])
    contrasted = fewest >= MIN_EPOCHS
    return {
        "scatter": (residuals.T @ residuals + slow.T @ slow) / 2,
        "epochs": counts.sum(axis=0),
        "contrast": (means[-1] - means[0]) * contrasted,
        "people": contrasted.astype(float),
        "fewest": fewest * contrasted,
    }


def _adapt(study: Arrays, calibration: Examples, method: Method) -> Arrays | None:
    own = class_sums(calibration, method)
    own_s = own["fewest"] * method.step_s
    own_share = own_s / (own_s + STUDY_CONTRAST_S)
    usual = study["contrast"] / (study["people"] + HALF_BELIEVED)
    contrast = own_share * own["contrast"] + (1 - own_share) * usual
    noise, n_epochs = pooled_noise(study, own, method)
    variances = noise.diagonal()
    known = variances > 0
    if not (contrast * known).any():
        return None
    # The fewer epochs there are for each feature, the less their correlations are believed.
    ridge = method.penalty * (RIDGE + known.sum() / n_epochs)
    shrunk = noise + np.diag(np.where(known, ridge * variances, 1))
    return {
        "weights": np.linalg.solve(shrunk, contrast * known),
        "noise": shrunk,
        "limits": PLAUSIBLE_SD * np.sqrt(shrunk.diagonal()) + np.abs(contrast) / 2,
    }


def pooled_noise(study: Arrays, own: Arrays, method: Method) -> tuple[Floats, float]:
    """The covariance within a class, and the number of epochs that it rests on."""
    weights = np.minimum(1, STUDY_NOISE_S / method.step_s / np.maximum(study["epochs"], 1))
    epochs = np.maximum(own["epochs"] + weights * study["epochs"], 1)
    scatter = own["scatter"] + study["scatter"] * np.sqrt(np.outer(weights, weights))
    return scatter / np.sqrt(np.outer(epochs, epochs)), float(epochs.max())


def _predict(arrays: Arrays, values: Floats, method: Method) -> Floats:
    """The evidence in units of its own noise, from whichever features each epoch has."""
    weights, limits, missing = arrays["weights"], arrays["limits"], np.isnan(values)
    tamed = np.arcsinh(values / limits)
    if missing.any():
        tamed[missing], used = 0, weights * ~missing
    else:
        used = weights[None]
    noise = np.sqrt(((used @ arrays["noise"]) * used).sum(axis=1))
    evidence = divide(tamed @ (weights * limits), noise)
    return softmax(np.outer(evidence, [0, NOISE_LOG_ODDS]))


def is_sound(arrays: Arrays, sizes: Mapping[str, int]) -> bool:
    counts = np.array([arrays["epochs"], arrays["people"]])
    return bool((counts >= 0).all()) and is_scatter(arrays["scatter"])


def is_scatter(scatter: Floats) -> bool:
    """Whether the matrix could be a sum of outer products."""
    if (scatter.diagonal() < 0).any() or not np.allclose(scatter, scatter.T, atol=0):
        return False
    spread = np.sqrt(scatter.diagonal()) + 1e-30
    return bool(np.linalg.eigvalsh(scatter / np.outer(spread, spread))[0] > -1e-6)


PERSONAL = Classifier(
    class_sums,
    _predict,
    {
        "scatter": ("features", "features"),
        **dict.fromkeys(("epochs", "contrast", "people", "fewest"), ("features",)),
    },
    is_sound,
    _adapt,
)
