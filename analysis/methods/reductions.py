"""Selecting or combining features. A reduction sees only its fold's training examples."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.methods.examples import Examples
from analysis.methods.method import Method

# Takes scaled examples without NaN, and their columns' names. Returns the indices of the columns
# to keep, or a matrix of shape (columns, new columns) that combines them.
Reduction: TypeAlias = Callable[[Examples, Sequence[str], Method], Ints | Floats]


def _keep_all(examples: Examples, names: Sequence[str], method: Method) -> Ints:
    return np.arange(len(names))


REDUCTIONS: dict[str, Reduction] = {
    "none": _keep_all,
}
