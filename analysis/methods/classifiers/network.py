"""A small neural network: one hidden layer of tanh units."""

import numpy as np

from analysis.arrays import Floats
from analysis.methods.classifiers.base import Arrays, Classifier, softmax
from analysis.methods.classifiers.linear import fit_standardised, per_class
from analysis.methods.examples import Examples
from analysis.methods.method import Method

HIDDEN_UNITS = 20


def _fit(examples: Examples, method: Method) -> Arrays:
    from sklearn.neural_network import MLPClassifier

    network = MLPClassifier(
        (HIDDEN_UNITS,), "tanh", solver="lbfgs", alpha=method.penalty, max_iter=60, random_state=0
    )
    mean, spread = fit_standardised(network, examples)
    inputs = network.coefs_[0] / spread[:, None]
    return {
        "inputs": inputs,
        "biases": network.intercepts_[0] - mean @ inputs,
        "weights": per_class(network.coefs_[1]),
        "offsets": per_class(network.intercepts_[1]),
    }


def _predict(arrays: Arrays, values: Floats, method: Method) -> Floats:
    hidden = np.tanh(values @ arrays["inputs"] + arrays["biases"])
    return softmax(hidden @ arrays["weights"] + arrays["offsets"])


NETWORK = Classifier(
    _fit,
    _predict,
    {
        "inputs": ("features", "units"),
        "biases": ("units",),
        "weights": ("units", "classes"),
        "offsets": ("classes",),
    },
)
