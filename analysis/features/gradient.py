"""Gradient features: statistics of a window and of its differences (Nussbaum, 2013)."""

from typing import Protocol

import numpy as np

from analysis.features.eight_statistics import eight_statistics, in_counts
from analysis.features.epochs import Columns, Epochs, Taper, tapered


class GradientSettings(Taper, Protocol):
    @property
    def statistics(self) -> tuple[str, ...]: ...
    @property
    def gradient_depth(self) -> int: ...


def gradient_statistics(epochs: Epochs, method: GradientSettings) -> Columns:
    """The statistics at each depth from 0 to `gradient_depth`: 24 columns as published."""
    gradients = [in_counts(tapered(epochs, method))]
    for _ in range(method.gradient_depth):
        gradients.append(np.diff(gradients[-1]))
    names = [f"gradient {i} {name}" for i in range(len(gradients)) for name in method.statistics]
    return names, np.hstack([eight_statistics(each, method.statistics) for each in gradients])
