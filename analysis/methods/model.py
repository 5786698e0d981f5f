"""Training a model from people's examples, and applying it to epochs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import accumulate

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.methods.classifiers import CLASSIFIERS
from analysis.methods.classifiers.base import Arrays
from analysis.methods.examples import Examples
from analysis.methods.features import measured
from analysis.methods.method import Method
from analysis.methods.reductions import REDUCTIONS
from analysis.methods.sessions import Layout
from analysis.methods.targets import TARGETS
from analysis.statistics import mean_present


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted classifier, and the `steps` that lead from a viewer's features to its inputs.

    `classes` are those of the study's classes that training saw.
    """

    method: Method
    classes: tuple[str, ...]
    arrays: Arrays
    steps: Arrays = field(default_factory=dict)

    @property
    def is_personal(self) -> bool:
        return CLASSIFIERS[self.method.classifier].adapt is not None

    def adapted(self, calibration: Examples) -> "Model | None":
        """The model for one viewer. None if a personal one has nothing to go on."""
        if not (adapt := CLASSIFIERS[self.method.classifier].adapt):
            return self
        arrays = adapt(self.arrays, calibration, self.method)
        return replace(self, arrays=arrays) if arrays else None

    def shares(self, values: Floats, classes: Sequence[str]) -> Floats:
        """Each epoch's share of each of `classes`; NaN where nothing was measured."""
        rows = measured(values)
        shares = np.full((len(values), len(classes)), np.nan)
        if rows.any():
            inputs = _reduced(_scaled(values[rows], self.steps), self.steps)
            found = CLASSIFIERS[self.method.classifier].predict(self.arrays, inputs, self.method)
            shares[rows] = found @ np.equal.outer(self.classes, classes)
        return shares


def check_classes(method: Method, layout: Layout) -> None:
    if CLASSIFIERS[method.classifier].adapt and not TARGETS[method.target].ordered:
        raise InputError(f"The classifier {method.classifier} only tells low from high.")


def train(people: Sequence[Examples], method: Method, layout: Layout) -> Model | None:
    """A model from each person's examples. None if they hold fewer than two classes."""
    classifier = CLASSIFIERS[method.classifier]
    if classifier.adapt:
        sums = [classifier.fit(examples, method) for examples in [_nobody(layout), *people]]
        return Model(method, _ends(layout), reduce(_add, sums))
    return _train_shared([_share(examples, method) for examples in people], method, layout)


def train_held_out(
    people: Sequence[Examples], method: Method, layout: Layout, n_folds: int
) -> Iterator[tuple[range, Model | None]]:
    """Deal the people into folds. Yields each fold's people, and a model that saw none of them."""
    n_folds = min(n_folds, len(people))
    folds = [range(first, len(people), n_folds) for first in range(n_folds)]
    if CLASSIFIERS[method.classifier].adapt:
        yield from zip(folds, _personal_held_out(people, folds, method, layout), strict=True)
        return
    shares = [_share(examples, method) for examples in people]
    for fold in folds:
        others = [share for person, share in enumerate(shares) if person not in fold]
        yield fold, _train_shared(others, method, layout)


def _personal_held_out(
    people: Sequence[Examples], folds: Sequence[range], method: Method, layout: Layout
) -> Iterator[Model]:
    """Linear in the number of folds. Subtracting a fold from the total would leave its rounding."""
    fit = CLASSIFIERS[method.classifier].fit
    sums = [reduce(_add, (fit(people[person], method) for person in fold)) for fold in folds]
    before = fit(_nobody(layout), method)
    later = list(accumulate(reversed(sums[1:]), _add, initial=before))
    for own in sums:
        yield Model(method, _ends(layout), _add(before, later.pop()))
        before = _add(before, own)


def _ends(layout: Layout) -> tuple[str, ...]:
    """A personal classifier contrasts the lowest class with the highest."""
    return layout.classes[0], layout.classes[-1]


def _nobody(layout: Layout) -> Examples:
    nothing = np.empty(0, dtype=int)
    return Examples(np.empty((0, len(layout.columns))), nothing, nothing, layout.classes)


def _add(first: Arrays, second: Arrays) -> Arrays:
    return {name: first[name] + second[name] for name in first}


def _share(examples: Examples, method: Method) -> Examples:
    """What one person gives to the training set."""
    return examples.balanced(int(np.ceil(method.training_s / method.step_s)))


def _train_shared(people: Sequence[Examples], method: Method, layout: Layout) -> Model | None:
    examples = Examples.joined([_nobody(layout), *people])
    if not examples.has_contrast:
        return None
    examples = examples.balanced().without_absent_classes()
    steps = _scaling(examples.values, method)
    examples = replace(examples, values=_scaled(examples.values, steps))
    if method.reduction != "none":
        chosen = REDUCTIONS[method.reduction](examples, layout.columns, method)
        steps["kept" if chosen.ndim == 1 else "mixing"] = chosen
        examples = replace(examples, values=_reduced(examples.values, steps))
    arrays = CLASSIFIERS[method.classifier].fit(examples, method)
    return Model(method, examples.classes, arrays, steps)


def _scaling(values: Floats, method: Method) -> Arrays:
    """A missing value becomes the training mean. A column that training never saw becomes 0."""
    mean = values.mean(axis=0)
    if np.isnan(mean).any():
        mean = mean_present(values, axis=0)
    origin = np.nan_to_num(mean) if method.standardise else np.zeros(len(mean))
    gain = np.isfinite(mean).astype(float)
    if method.standardise or method.normalise:
        size = np.sqrt(mean_present((values - origin) ** 2, axis=0))
        gain /= np.where(size > 0, size, np.inf)
    return {"mean": np.nan_to_num(mean), "origin": origin, "gain": gain}


def _scaled(values: Floats, steps: Arrays) -> Floats:
    if not steps:
        return values
    if (missing := np.isnan(values)).any():
        values = np.where(missing, steps["mean"], values)
    unchanged = (steps["gain"] == 1).all() and not steps["origin"].any()
    return values if unchanged else (values - steps["origin"]) * steps["gain"]


def _reduced(values: Floats, steps: Arrays) -> Floats:
    if "kept" in steps:
        return values[:, steps["kept"]]
    return values @ steps["mixing"] if "mixing" in steps else values
