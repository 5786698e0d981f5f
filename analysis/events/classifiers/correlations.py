"""The heat maps: how each two bands rise and fall together in each class."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.events.anova import one_way
from analysis.events.classifiers.features import COLUMNS, WHOLE
from analysis.events.statistics import Row, mean_of
from analysis.events.trials import Trials
from analysis.features.band_ratios import BANDS, PAIRS


def correlation_rows(trials: Trials, classes: Sequence[str], rest: str) -> Iterator[Row]:
    """Each class against `rest`. Means are of r, and tests of Fisher's z."""
    z = trials.values[WHOLE][:, COLUMNS["correlation"]].astype(float)
    trials = replace(trials, values={"z": z}).rows(np.isfinite(z).all(axis=1))
    for label in (label for label in classes if label != rest):
        even = _equally_many(trials, (rest, label))
        if not len(even):
            continue
        z = even.values["z"]
        quiet, task = (even.units(np.tanh(z), name).mean(axis=0) for name in (rest, label))
        p_values = _p_values(even.units(z, rest), even.units(z, label), paired=even.by_people)
        for at, (first, second) in enumerate(PAIRS):
            bands = {"label": label, "first": BANDS[first], "second": BANDS[second]}
            means = {"rest_r": quiet[at], "task_r": task[at], "difference": task[at] - quiet[at]}
            yield bands | means | {"p_value": p_values[at]}


def _equally_many(trials: Trials, labels: Sequence[str]) -> Trials:
    rng, used = np.random.default_rng(0), np.zeros(len(trials), dtype=bool)
    for person in trials.participants:
        rows = [np.flatnonzero((trials.people == person) & (trials.labels == n)) for n in labels]
        for each in rows:
            used[rng.permutation(each)[: min(map(len, rows))]] = True
    return trials.rows(used)


def _p_values(quiet: Floats, task: Floats, *, paired: bool) -> Sequence[float]:
    if paired:
        return mean_of(task - quiet).p_value.tolist()
    return [one_way([a, b]).row["p_value"] for a, b in zip(quiet.T, task.T, strict=True)]
