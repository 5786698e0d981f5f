"""Whether a study's labels can be told apart at all, shown on a self-organising map."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.evaluation.metrics import balanced_accuracy
from analysis.evaluation.som import train_map
from analysis.methods.examples import Examples
from analysis.methods.method import Method
from analysis.methods.presets import TASK_DEMAND, USER_STATE
from analysis.methods.reductions import REDUCTIONS
from analysis.methods.sessions import Viewer, layout_of, lesson_of, prepare
from analysis.methods.targets import TARGETS

MOST_EXAMPLES, FEWEST_EXAMPLES = 3000, 20
# Beyond this many SDs lies an artefact, which would take units of its own.
PLAUSIBLE_SD = 4.0


def map_method(method: Method) -> Method:
    """What to load a study's viewers with. A study of demand maps all four levels of rating."""
    return TASK_DEMAND if TARGETS[method.target].rated else USER_STATE


def map_labels(viewers: Sequence[Viewer]) -> dict[str, Any]:
    """Hits per unit for each label, as plain values. `viewers` come from `map_method`.

    `taken_for[a][b]` is the share of label a's seconds that fall on the map where other people's
    seconds mostly have label b. It and `balanced_accuracy` are None with only one participant.
    """
    examples = _examples(viewers)
    found = train_map(examples.values)
    units, shape = found.nearest(examples.values), (len(examples.classes), len(found.units))
    hits = _hits(examples.targets, units, shape)
    counts = _taken_for(examples, units, hits, found.n_rows)
    judged = np.count_nonzero(counts.sum(axis=1)) >= 2
    totals = counts.sum(axis=1, keepdims=True)
    return {
        "classes": list(examples.classes),
        "n_participants": len(np.unique(examples.people)),
        "n_examples": len(examples),
        "hits": hits.reshape(-1, found.n_rows, found.n_columns).tolist(),
        "taken_for": (counts / np.where(totals > 0, totals, 1)).tolist() if judged else None,
        "balanced_accuracy": balanced_accuracy(counts) if judged else None,
        "chance": 1 / len(examples.classes),
    }


def _examples(viewers: Sequence[Viewer]) -> Examples:
    layout = layout_of(viewers, USER_STATE)
    lessons = [lesson_of(own, USER_STATE) for own in prepare(viewers, USER_STATE, layout)]
    if lessons and (examples := Examples.joined(lessons)).has_contrast:
        examples = examples.without_absent_classes()
        examples = examples.balanced(MOST_EXAMPLES // len(examples.classes))
        if len(examples) >= FEWEST_EXAMPLES:
            mixing = REDUCTIONS["frequency-average"](examples, layout.columns, USER_STATE)
            values = np.nan_to_num(examples.values) @ mixing
            return replace(examples, values=np.clip(values, -PLAUSIBLE_SD, PLAUSIBLE_SD))
    raise InputError(
        "The map needs EEG under at least two labels, with 10 s or more of each. "
        "Label a video's segments, or give the viewings calibration spans."
    )


def _hits(targets: Ints, units: Ints, shape: tuple[int, int]) -> Ints:
    return np.bincount(targets * shape[1] + units, minlength=shape[0] * shape[1]).reshape(shape)


def _taken_for(examples: Examples, units: Ints, hits: Ints, n_rows: int) -> Floats:
    """Neighbouring seconds share a unit, so a person's own hits must not label it for them."""
    from scipy.ndimage import gaussian_filter

    counts = np.zeros((len(hits), len(hits)))
    for person in np.unique(examples.people):
        rows = examples.people == person
        own = _hits(examples.targets[rows], units[rows], hits.shape)
        if (others := hits - own).any():
            rates = others / np.maximum(others.sum(axis=1, keepdims=True), 1)
            # In a small study most units hold one person only, so their neighbours speak too.
            rates = gaussian_filter(rates.reshape(len(hits), n_rows, -1), (0, 1, 1))
            rates = rates.reshape(hits.shape)
            winners = rates == rates.max(axis=0)
            counts += own @ (winners / winners.sum(axis=0)).T
    return counts
