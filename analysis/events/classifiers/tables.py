"""How well each group of features tells the classes apart, within a person and across people."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.events.classifiers import features, validation
from analysis.events.evoked.amplitudes import window_means
from analysis.events.statistics import Row, judged, mean_of
from analysis.events.trials import Trials

WITHIN, ACROSS = "within a person", "across people"
WINDOWS = "evoked windows"
MAX_FOLDS = {WITHIN: 10, ACROSS: 25}
MOST_TRIALS = 3000
MOST_CLASSES_PAIRED = 4
# A feature that only a few trials have, as a correlation has in short ones, is left out.
FEWEST_PRESENT = 0.5


@dataclass(frozen=True, eq=False)
class Task:
    """`trials.values` has one key, `group`, with a column for each of `names`."""

    classes: tuple[str, ...]
    part: str
    group: str
    names: Sequence[str]
    trials: Trials

    @property
    def where(self) -> Row:
        return {"classes": " / ".join(self.classes), "part": self.part, "features": self.group}


def band_tasks(trials: Trials, classes: Sequence[str]) -> Iterator[Task]:
    for part, values in trials.values.items():
        for group, columns in features.COLUMNS.items():
            yield from _task(
                trials, classes, part, group, features.NAMES[columns], values[:, columns]
            )


def window_tasks(
    waves: Trials, channel: str, classes: Sequence[str], times_s: Floats
) -> Iterator[Task]:
    """All the classes together and, of a few, each pair."""
    names, means = window_means(waves.values[channel], times_s)
    pairs = combinations(classes, 2) if 2 < len(classes) <= MOST_CLASSES_PAIRED else ()
    for compared in (classes, *pairs):
        yield from _task(waves, compared, features.WHOLE, WINDOWS, np.array(names), means)


def _task(
    trials: Trials, classes: Sequence[str], part: str, group: str, names: np.ndarray, values: Floats
) -> Iterator[Task]:
    present = np.isfinite(values)
    columns = present.sum(axis=0) > FEWEST_PRESENT * present.any(axis=1).sum()
    rows = present[:, columns].all(axis=1) & np.isin(trials.labels, classes)
    chosen = replace(trials, values={group: values[:, columns].astype(float)}).rows(rows)
    if columns.any() and len(set(chosen.labels)) == len(classes) > 1:
        yield Task(tuple(classes), part, group, names[columns].tolist(), _thinned(chosen))


def _thinned(trials: Trials) -> Trials:
    """An even share of each person's classes, where there are more trials than time for."""
    cells: dict[tuple[str, str], list[int]] = {}
    for row, cell in enumerate(zip(trials.people, trials.labels, strict=True)):
        cells.setdefault(cell, []).append(row)
    most = max(10, MOST_TRIALS // len(cells))
    picks = [
        np.take(rows, np.linspace(0, len(rows) - 1, min(most, len(rows))).astype(int))
        for rows in cells.values()
    ]
    return trials.rows(np.sort(np.concatenate(picks)))


def classifier_tables(
    tasks: Sequence[Task], correction: str, progress: Callable[[float], None]
) -> dict[str, list[Row]]:
    groups: list[Row] = []
    people: list[Row] = []
    singles: list[Row] = []
    for number, task in enumerate(tasks):
        progress(number / len(tasks))
        for scheme in (WITHIN, ACROSS):
            where, chance = task.where | {"scheme": scheme}, 1 / len(task.classes)
            figures = dict(_figures(task, scheme))
            if not figures:
                continue
            table = np.array(list(figures.values()))
            n_events = len(set(task.trials.groups[np.isin(task.trials.people, list(figures))]))
            ranks = _rank_summary(table[:, 1], n_events)
            groups.append(where | _summary(table[:, 0], chance, n_events) | ranks)
            people += [
                where | {"participant": name, "balanced_accuracy": row[0], "rank_accuracy": row[1]}
                for name, row in figures.items()
            ]
            if task.group != features.PILOT:
                singles += [
                    where | {"feature": name} | _summary(column, chance, n_events)
                    for name, column in zip(task.names, table[:, 2:].T, strict=True)
                ]
    return {
        "classifiers": judged(groups, correction),
        "classifier_people": people,
        "single_features": judged(singles, correction),
    }


def _figures(task: Task, scheme: str) -> Iterator[tuple[str, list[float]]]:
    """Each person's balanced accuracy, rank accuracy, and then each single feature's accuracy."""
    sets = [own for _, own in task.trials.each_person()] if scheme == WITHIN else [task.trials]
    for trials in (each for each in sets if len(set(each.labels)) == len(task.classes)):
        units = trials.groups if scheme == WITHIN else trials.people
        values = trials.values[task.group]
        targets = np.array([task.classes.index(label) for label in trials.labels])
        folds = validation.fold_numbers(units, MAX_FOLDS[scheme])
        shares = validation.held_out_shares(values, targets, folds, units)
        singles = validation.held_out_decisions(values, targets, folds)
        for person in trials.participants:
            own = trials.people == person
            figures = _scored(targets[own], shares[own], singles[own])
            if np.isfinite(figures[0]):
                yield person, figures


def _scored(targets: Ints, shares: Floats, singles: Ints) -> list[float]:
    alone = (validation.accuracy(targets, decisions, shares.shape[1]) for decisions in singles.T)
    return [*validation.accuracies(targets, shares), *alone]


def _summary(accuracies: Floats, chance: float, n_events: int) -> Row:
    """The one-tailed t-test of people's accuracies against chance."""
    from scipy.special import bdtrc

    above = mean_of(accuracies[:, None] - chance)
    row, p_value = above.row(0), above.p_above[0]
    if row["n"] > 1 and np.ptp(accuracies) < 1e-9:
        # Equal accuracies have no spread for a t-test, so the events are taken as tosses of a coin.
        row["t"], p_value = (
            np.nan,
            bdtrc(int(accuracies[0] * n_events + 1e-6) - 1, n_events, chance),
        )
    return {
        "balanced_accuracy": row["mean"] + chance,
        **{edge: np.clip(row[edge] + chance, 0, 1) for edge in ("lower", "upper")},
        "chance": chance,
        "n": row["n"],
        "t": row["t"],
        "p_value": p_value,
    }


def _rank_summary(accuracies: Floats, n_events: int) -> Row:
    summary = _summary(accuracies, 0.5, n_events)
    return {"rank_accuracy": summary["balanced_accuracy"], "rank_p_value": summary["p_value"]}
