"""Honal's (2005) five small networks, which vote on a state or are averaged into a level.

scikit-learn's networks have no tanh outputs, and pick their validation rows at random, which would
leak between overlapping windows. The five are trained side by side, on the first axis.
"""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.methods.classifiers.base import Arrays, Classifier
from analysis.methods.classifiers.margins import has_sound_levels, level_shares, levels_of
from analysis.methods.examples import Examples
from analysis.methods.method import Method

N_NETS = 5
STATE_UNITS, DEMAND_UNITS = 20, 14
LEARNING_RATE, BATCH, MAX_PASSES, PATIENCE = 0.02, 32, 100, 8
MIN_STEPS_IN_PASS = 50
VALIDATION_SHARE = 5  # one in this many


def validation_rows(examples: Examples) -> Bools:
    """Further people where there are enough, and otherwise the last stretch of each class."""
    people = np.unique(examples.people)
    held = np.isin(examples.people, people[VALIDATION_SHARE - 1 :: VALIDATION_SHARE])
    if all(examples.rows(side).counts.all() for side in (held, ~held)):
        return held
    held = np.zeros(len(examples), dtype=bool)
    for target, count in enumerate(examples.counts):
        held[np.flatnonzero(examples.targets == target)[count - count // VALIDATION_SHARE :]] = True
    return held


def _forward(nets: Arrays, values: Floats, *, squash: bool) -> tuple[Floats, Floats]:
    hidden = np.tanh(values @ nets["inputs"] + nets["biases"][:, None])
    outputs = hidden @ nets["weights"] + nets["offsets"][:, None]
    return hidden, np.tanh(outputs) if squash else outputs


def _step(nets: Arrays, values: Floats, wanted: Floats, *, squash: bool) -> None:
    """Backpropagation of one batch's squared error, in place."""
    hidden, outputs = _forward(nets, values, squash=squash)
    outer = LEARNING_RATE / len(values) * (outputs - wanted) * (1 - outputs**2 if squash else 1)
    inner = outer @ nets["weights"].swapaxes(1, 2) * (1 - hidden**2)
    nets["weights"] -= hidden.swapaxes(1, 2) @ outer
    nets["offsets"] -= outer.sum(axis=1)
    nets["inputs"] -= values.T @ inner
    nets["biases"] -= inner.sum(axis=1)


def _train(examples: Examples, wanted: Floats, n_units: int, *, squash: bool) -> Arrays:
    rng, (n_features, n_outputs) = (
        np.random.default_rng(0),
        (examples.values.shape[1], wanted.shape[1]),
    )
    mean, spread = examples.values.mean(axis=0), examples.values.std(axis=0)
    spread = np.where(spread > 0, spread, 1)
    values, held = (examples.values - mean) / spread, validation_rows(examples)
    # The source's [-1, 1], over the root of a unit's inputs: hundreds of them would saturate it.
    nets = {
        "inputs": rng.uniform(-1, 1, (N_NETS, n_features, n_units)) / np.sqrt(n_features),
        "biases": rng.uniform(-1, 1, (N_NETS, n_units)),
        "weights": rng.uniform(-1, 1, (N_NETS, n_units, n_outputs)) / np.sqrt(n_units),
        "offsets": np.zeros((N_NETS, n_outputs)),
    }
    best = _stop_early(nets, values, wanted, held, squash=squash)
    inputs = best["inputs"] / spread[:, None]
    return best | {"inputs": inputs, "biases": best["biases"] - mean @ inputs}


def _stop_early(
    nets: Arrays, values: Floats, wanted: Floats, held: Bools, *, squash: bool
) -> Arrays:
    """Each net as it was when its validation error was least."""
    rng, taught = np.random.default_rng(1), np.flatnonzero(~held)
    judged = held if held.any() else ~held
    best = {name: array.copy() for name, array in nets.items()}
    least, waited = np.full(N_NETS, np.inf), 0
    for _ in range(MAX_PASSES):
        for rows in rng.choice(taught, (max(MIN_STEPS_IN_PASS, len(taught) // BATCH), BATCH)):
            _step(nets, values[rows], wanted[rows], squash=squash)
        outputs = _forward(nets, values[judged], squash=squash)[1]
        error = ((outputs - wanted[judged]) ** 2).mean(axis=(1, 2))
        better, least = error < least, np.fmin(error, least)
        for name in nets:
            best[name][better] = nets[name][better]
        if (waited := 0 if better.any() else waited + 1) == PATIENCE:
            break
    return best


def _fit_voters(examples: Examples, method: Method) -> Arrays:
    wanted = 2 * np.eye(len(examples.classes))[examples.targets] - 1
    return _train(examples, wanted, STATE_UNITS, squash=True)


def _vote(arrays: Arrays, values: Floats, method: Method) -> Floats:
    """The outputs count as one more voter, who is too divided to do more than break a tie."""
    outputs = _forward(arrays, values, squash=True)[1]
    votes = np.eye(outputs.shape[2])[outputs.argmax(axis=2)].sum(axis=0)
    leaning = outputs.mean(axis=0) + 1.001
    return (votes + leaning / leaning.sum(axis=1, keepdims=True)) / (len(outputs) + 1)


def _fit_level(examples: Examples, method: Method) -> Arrays:
    levels = levels_of(examples, method)
    nets = _train(examples, levels[examples.targets, None], DEMAND_UNITS, squash=False)
    return nets | {"levels": levels}


def _average(arrays: Arrays, values: Floats, method: Method) -> Floats:
    return level_shares(
        _forward(arrays, values, squash=False)[1].mean(axis=(0, 2)), arrays["levels"]
    )


def _shapes(outputs: str) -> dict[str, tuple[str, ...]]:
    return {
        "inputs": ("nets", "features", "units"),
        "biases": ("nets", "units"),
        "weights": ("nets", "units", outputs),
        "offsets": ("nets", outputs),
    }


VOTING = Classifier(_fit_voters, _vote, _shapes("classes"))
AVERAGING = Classifier(
    _fit_level, _average, _shapes("outputs") | {"levels": ("classes",)}, has_sound_levels
)
