"""L1-regularised multinomial logistic regression, for many training sets at once.

Nested cross-validation with repeated undersampling means thousands of small fits to subsets of one
table. Solving them side by side (accelerated proximal gradient) takes seconds where a call to
scikit-learn for each takes minutes.
"""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.classifiers.linear import SHAPES, predict_linear
from analysis.methods.examples import Examples
from analysis.methods.method import Method


def fit_sparse(
    values: Floats, targets: Ints, used: Bools, strengths: Floats, *, n_steps: int = 60
) -> tuple[Floats, Floats]:
    """Weights (classes, fits, features) and offsets (classes, fits), for the unscaled `values`.

    Fit `i` learns from the rows `used[i]`, standardised by their own mean and SD. It minimises
    their mean log loss plus `strengths[i]` times the sum of the weights' sizes.
    """
    shift, n_classes = values[0], int(targets.max()) + 1
    values, shares = values - shift, used / np.maximum(used.sum(axis=1, keepdims=True), 1)
    means = shares @ values
    variances = shares @ values**2 - means**2
    scales = np.where(variances > 1e-12, 1 / np.sqrt(np.maximum(variances, 1e-12)), 0)
    table, shares, means, scales = (a.astype(np.float32) for a in (values, shares, means, scales))

    def forward(weights: Floats) -> Floats:
        return (weights * scales) @ table.T - (weights * scales * means).sum(-1, keepdims=True)

    def backward(errors: Floats) -> Floats:
        return (errors @ table - errors.sum(-1, keepdims=True) * means) * scales

    # The loss curves by at most half the largest eigenvalue of the features' correlations.
    probe = np.random.default_rng(0).normal(size=values.shape[1]).astype(np.float32) + 0 * means
    for _ in range(12):
        probe = backward(shares * forward(probe / (_norms(probe) + 1e-20)))
    rates = 1.6 / np.maximum(_norms(probe), 1)
    cuts = (rates * strengths[:, None]).astype(np.float32)
    truth = (targets == np.arange(n_classes)[:, None])[:, None, :]
    weights = ahead = np.zeros((n_classes, *means.shape), np.float32)
    offsets = offsets_ahead = np.zeros((n_classes, len(used), 1), np.float32)
    for step in range(n_steps):
        errors = shares * (class_shares(forward(ahead) + offsets_ahead) - truth)
        moved = ahead - rates * backward(errors)
        moved -= np.clip(moved, -cuts, cuts)
        moved_offsets = offsets_ahead - 1.6 * errors.sum(-1, keepdims=True)
        momentum = step / (step + 3)
        ahead, weights = moved + momentum * (moved - weights), moved
        offsets_ahead, offsets = moved_offsets + momentum * (moved_offsets - offsets), moved_offsets
    unscaled = (weights * scales).astype(float)
    return unscaled, offsets[..., 0] - (unscaled * (means + shift)).sum(-1)


def class_shares(scores: Floats) -> Floats:
    """The softmax over the first axis."""
    raised = np.exp(scores - scores.max(axis=0))
    return raised / raised.sum(axis=0)


def _norms(vectors: Floats) -> Floats:
    return np.linalg.norm(vectors, axis=-1, keepdims=True)


def _fit(examples: Examples, method: Method) -> Arrays:
    used, strength = np.ones((1, len(examples)), dtype=bool), np.array([method.penalty / 100])
    weights, offsets = fit_sparse(examples.values, examples.targets, used, strength, n_steps=150)
    return {"weights": weights[:, 0].T, "offsets": offsets[:, 0]}


SPARSE_LOGISTIC = Classifier(_fit, predict_linear, SHAPES)
