"""Labelled epochs, as classifiers receive them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Examples:
    """`values` has shape (epochs, features). `targets` index `classes`; `people` number persons.

    In a viewer's calibration, `columns` names the features and `blocks` numbers each epoch's span.
    """

    values: Floats
    targets: Ints
    people: Ints
    classes: tuple[str, ...]
    columns: tuple[str, ...] = ()
    blocks: Ints | None = None

    def __len__(self) -> int:
        return len(self.targets)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.targets for part in parts]),
            np.concatenate([part.people for part in parts]),
            parts[0].classes,
            parts[0].columns,
        )

    @property
    def counts(self) -> Ints:
        return np.bincount(self.targets, minlength=len(self.classes))

    @property
    def runs(self) -> Ints:
        """Differs between epochs of different spans."""
        return self.targets if self.blocks is None else self.blocks

    @property
    def has_contrast(self) -> bool:
        return bool(np.count_nonzero(self.counts) >= 2)

    def rows(self, rows: Bools | Ints) -> Self:
        values, targets, people = self.values[rows], self.targets[rows], self.people[rows]
        blocks = None if self.blocks is None else self.blocks[rows]
        return replace(self, values=values, targets=targets, people=people, blocks=blocks)

    def balanced(self, most: int | None = None) -> Self:
        """Equally many, evenly spaced, examples of each class that occurs."""
        counts = self.counts
        if not len(self):
            return self
        n_each = min(counts[counts > 0].min(), most or len(self))
        steps = (np.arange(n_each) + 0.5) / n_each
        picks = [
            np.flatnonzero(self.targets == target)[(steps * counts[target]).astype(int)]
            for target in np.flatnonzero(counts)
        ]
        return self.rows(np.sort(np.concatenate(picks)))

    def without_absent_classes(self) -> Self:
        occurs = self.counts > 0
        classes = tuple(name for name, there in zip(self.classes, occurs, strict=True) if there)
        return type(self)(self.values, (np.cumsum(occurs) - 1)[self.targets], self.people, classes)
