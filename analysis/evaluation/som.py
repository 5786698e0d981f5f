"""A batch self-organising map (Kohonen), sized and trained as in Honal (2005)."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints

COARSE_PASSES, FINE_PASSES = 10, 15
FINAL_RADIUS = 0.7
LONGEST_SHAPE = 3.0


@dataclass(frozen=True, eq=False)
class Map:
    """`units` has shape (rows * columns, features), row by row."""

    n_rows: int
    n_columns: int
    units: Floats

    def nearest(self, values: Floats) -> Ints:
        return ((self.units**2).sum(axis=1) - 2 * values @ self.units.T).argmin(axis=1)


def map_shape(n_examples: int, variances: Floats) -> tuple[int, int]:
    """About 5√n units, with sides in the ratio of the two largest spreads."""
    n_units = 5 * np.sqrt(n_examples)
    ratio = np.clip(np.sqrt(variances[0] / max(variances[1], 1e-300)), 1, LONGEST_SHAPE)
    n_rows = max(2, round(np.sqrt(n_units / ratio)))
    return n_rows, max(2, round(n_units / n_rows))


def train_map(values: Floats) -> Map:
    """Start on the plane of most variance in `values` (examples, features), so no seed matters."""
    mean = values.mean(axis=0)
    _, sizes, axes = np.linalg.svd(values - mean, full_matrices=False)
    spreads = sizes[:2] / np.sqrt(len(values))
    n_rows, n_columns = map_shape(len(values), spreads**2)
    places = np.indices((n_rows, n_columns)).reshape(2, -1).T
    start = (2 * places / [n_rows - 1, n_columns - 1] - 1)[:, ::-1] * spreads
    found = Map(n_rows, n_columns, mean + start @ axes[:2])
    apart = ((places[:, None] - places) ** 2).sum(axis=2)
    coarse = np.linspace(max(2, n_columns / 4), 2, COARSE_PASSES)
    for radius in (*coarse, *np.linspace(2, FINAL_RADIUS, FINE_PASSES)):
        # The floor keeps a unit that is far from every example defined.
        kernel = np.exp(-apart / (2 * radius**2)) + 1e-30
        pull = kernel[:, found.nearest(values)]
        found = Map(n_rows, n_columns, pull @ values / pull.sum(axis=1, keepdims=True))
    return found
