"""What a classifier must provide. A fitted one is only named arrays, so it can be stored."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.methods.examples import Examples
from analysis.methods.method import Method

Arrays: TypeAlias = dict[str, np.ndarray]


@dataclass(frozen=True)
class Classifier:
    """`fit` gets balanced examples of every class, and `predict` gives (epochs, classes) shares.

    `shapes` names each array's axes; "features" and "classes" are known sizes, and any other name
    must agree between arrays. `is_sound` vets what shapes cannot, in a file from elsewhere.

    A classifier with `adapt` is personal. Its `fit` gets all of one person's examples, with their
    NaN, and returns sums that add up over people. `adapt` turns a study's sums and a viewer's own
    calibration into what `predict` takes, or into None if together they show no contrast.
    """

    fit: Callable[[Examples, Method], Arrays]
    predict: Callable[[Arrays, Floats, Method], Floats]
    shapes: Mapping[str, tuple[str, ...]]
    is_sound: Callable[[Arrays, Mapping[str, int]], bool] = lambda arrays, sizes: True
    adapt: Callable[[Arrays, Examples, Method], Arrays | None] | None = None


def softmax(scores: Floats) -> Floats:
    # Classes on the first axis: NumPy reduces slowly along a short last one.
    raised = np.ascontiguousarray(scores.T)
    raised = np.exp(raised - raised.max(axis=0))
    return (raised / raised.sum(axis=0)).T
