"""The personal discriminant, leaning on the changes that other people show too.

Two short calibration spans differ in a hundred features, mostly by accident: an electrode settled,
the head moved. Such accidents differ from person to person and a change of state less so. The way
in which people's contrasts scatter is therefore treated as more noise. All of it is measured in
units of each person's own noise, so that skulls and devices can be pooled.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from threadpoolctl import ThreadpoolController

from analysis.arrays import Bools, Floats, Ints
from analysis.methods.classifiers import personal
from analysis.methods.classifiers.base import Arrays, Classifier, softmax
from analysis.methods.examples import Examples
from analysis.methods.method import Method
from analysis.methods.smoothing import NOISE_LOG_ODDS

# What the study counts for, against a viewer's own seconds: for the contrast, and for the units.
STUDY_CONTRAST_S, STUDY_UNITS_S = 30.0, 3.0
# More shrinkage for the weights only. In the noise, it would quieten the evidence and smooth more.
FURTHER_RIDGE = 0.4
# One person's broken electrode must not set everyone's contrast.
MOST_TAUGHT_SD = 3.0
# Below this a feature is constant but for rounding, as between bridged electrodes.
LEAST_SD = 1e-6
MIN_EPOCHS = 4

# On matrices this small, threads that wait for each other take ten times as long on a busy machine.
_on_one_thread = ThreadpoolController().wrap(limits=1, user_api="blas")


@_on_one_thread
def _fit(examples: Examples, method: Method) -> Arrays:
    sums = personal.class_sums(examples, method)
    log_sds, measured = _log_sds(examples)
    sums = _in_units(sums, np.exp(-log_sds) * measured)
    contrast = np.clip(sums["contrast"], -MOST_TAUGHT_SD, MOST_TAUGHT_SD)
    return sums | {
        "contrast": contrast,
        "contrast_scatter": np.outer(contrast, contrast),
        "log_sds": log_sds * sums["epochs"],
    }


def _log_sds(examples: Examples) -> tuple[Floats, Bools]:
    """The log of each feature's SD within a class, and whether there is one."""
    counts, _, residuals = personal.by_class(examples)
    freedom = np.maximum(counts - 1, 0).sum(axis=0)
    sds = np.sqrt((residuals**2).sum(axis=0) / np.maximum(freedom, 1))
    measured = (counts.sum(axis=0) >= MIN_EPOCHS) & (sds > LEAST_SD)
    return np.log(np.where(measured, sds, 1)), measured


def _in_units(sums: Arrays, gains: Floats) -> Arrays:
    """A gain of 0 takes the feature out."""
    counts = {name: sums[name] * (gains > 0) for name in ("epochs", "people", "fewest")}
    scatter = sums["scatter"] * np.outer(gains, gains)
    return counts | {"scatter": scatter, "contrast": sums["contrast"] * gains}


@_on_one_thread
def _adapt(study: Arrays, calibration: Examples, method: Method) -> Arrays | None:
    own = personal.class_sums(calibration, method)
    log_sds, measured = _log_sds(calibration)
    own_s, study_s = own["epochs"] * measured * method.step_s, STUDY_UNITS_S * (study["epochs"] > 0)
    usual_log_sds = study["log_sds"] / np.maximum(study["epochs"], 1)
    known = own_s + study_s > 0
    gains = np.exp(-(own_s * log_sds + study_s * usual_log_sds) / np.maximum(own_s + study_s, 1e-9))
    own = _in_units(own, gains * measured)
    own_share = own["fewest"] / (own["fewest"] + STUDY_CONTRAST_S / method.step_s)
    usual = study["contrast"] / (study["people"] + personal.HALF_BELIEVED)
    contrast = own_share * own["contrast"] + (1 - own_share) * usual
    noise, n_epochs = personal.pooled_noise(study, own, method)
    known &= noise.diagonal() > 0
    if not (contrast * known).any():
        return None
    # Counted on the viewer's own headset, so that other devices in the study change nothing.
    n_features = np.count_nonzero(measured if measured.any() else known)
    variances = noise.diagonal().copy()
    noise += np.diag(method.penalty * (personal.RIDGE + n_features / n_epochs) * variances)
    return {
        "gains": np.where(known, gains, np.nan),
        "contrast": contrast,
        "noise": noise,
        "ridge": method.penalty * FURTHER_RIDGE * variances,
        "contrast_scatter": study["contrast_scatter"],
        "totals": study["contrast"],
        "people": study["people"],
        "limits": personal.PLAUSIBLE_SD * np.sqrt(noise.diagonal()) + np.abs(contrast) / 2 + ~known,
    }


def _disagreement(arrays: Arrays, columns: Bools) -> Floats:
    """The covariance of the other people's contrasts."""
    people = np.maximum(arrays["people"][columns], 1)
    means = arrays["totals"][columns] / people
    shared = np.minimum.outer(people, people) * np.outer(means, means)
    scatter = arrays["contrast_scatter"][np.ix_(columns, columns)] - shared
    covariance = scatter / np.sqrt(np.outer(people, people))
    if (people == people[:1]).all():
        return covariance
    # Features that different people had can contradict each other.
    sizes, axes = np.linalg.eigh(covariance)
    return (axes * np.maximum(sizes, 0)) @ axes.T


@_on_one_thread
def _predict(arrays: Arrays, values: Floats, method: Method) -> Floats:
    """The evidence in units of its own noise. Each set of good channels gets its own weights."""
    tamed = arrays["limits"] * np.arcsinh(values * (arrays["gains"] / arrays["limits"]))
    columns = ~np.isnan(tamed).all(axis=0)
    tamed, contrast = tamed[:, columns], arrays["contrast"][columns]
    noise = arrays["noise"][np.ix_(columns, columns)]
    doubt = noise + np.diag(arrays["ridge"][columns]) + _disagreement(arrays, columns)
    evidence = np.full(len(values), np.nan)
    for rows, there in _patterns(~np.isnan(tamed)):
        if contrast[there].any():
            weights = np.linalg.solve(doubt[np.ix_(there, there)], contrast[there])
            spread = np.sqrt(weights @ noise[np.ix_(there, there)] @ weights)
            evidence[rows] = tamed[rows][:, there] @ weights / spread
    return softmax(np.outer(evidence, [0, NOISE_LOG_ODDS]))


def _patterns(there: Bools) -> Iterator[tuple[Ints, Bools]]:
    """The rows that have the same features, and which features those are."""
    left = np.arange(len(there))
    while len(left):
        alike = (there[left] == there[left[0]]).all(axis=1)
        yield left[alike], there[left[0]]
        left = left[~alike]


def _is_sound(arrays: Arrays, sizes: Mapping[str, int]) -> bool:
    plausible = (np.abs(arrays["log_sds"]) <= 100 * arrays["epochs"]).all()
    is_scatter = personal.is_scatter(arrays["contrast_scatter"])
    return bool(plausible) and is_scatter and personal.is_sound(arrays, sizes)


CONSENSUS = Classifier(
    _fit,
    _predict,
    {
        **personal.PERSONAL.shapes,
        "contrast_scatter": ("features", "features"),
        "log_sds": ("features",),
    },
    _is_sound,
    _adapt,
)
