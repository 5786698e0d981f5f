"""Task against rest, for each person and for the group, and its course in time."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.events.anova import one_way
from analysis.events.power.filters import BANDS_HZ
from analysis.events.power.measuring import MAP_HZ, Lengths
from analysis.events.statistics import Row, judged, mean_of
from analysis.events.trials import Trials
from analysis.statistics import divide, mean_present

MAX_SERIAL_R = 0.9


def change_percent(task: Floats, rest: Floats) -> Floats:
    """Negative is desynchronisation."""
    return 100 * divide(task - rest, rest)


def power_tables(
    trials: Trials, tasks: Sequence[str], rest: str, correction: str
) -> dict[str, list[Row]]:
    """People are corrected for within one channel, band and class; the group for all of those."""
    people = dict(trials.each_person())
    persons, group = [], []
    for channel in trials.values:
        for at, band in enumerate(BANDS_HZ):
            for label in tasks:
                where = {"channel": channel, "band": band, "label": label}
                rows = [
                    {"participant": person, **where, **row}
                    for person, own in people.items()
                    if (row := _contrast(own, own.values[channel][:, at], label, rest))
                ]
                persons += (rows := judged(rows, correction))
                group += [where | _over_people(rows)] if rows else []
    return {"power": persons, "power_group": judged(group, correction)}


def _contrast(own: Trials, powers: Floats, label: str, rest: str) -> Row | None:
    in_task, in_rest = ((own.labels == name) & (powers > 0) for name in (label, rest))
    if not (in_task.any() and in_rest.any()):
        return None
    task, quiet = powers[in_task], powers[in_rest]
    residuals = (powers - np.where(in_task, task.mean(), quiet.mean()))[in_task | in_rest]
    serial_r = _serial_r(residuals, own.groups[in_task | in_rest])
    return {
        "rest_power": quiet.mean(),
        "task_power": task.mean(),
        "change_percent": float(change_percent(task.mean(), quiet.mean())),
        "n_rest": len(quiet),
        "n_task": len(task),
        **one_way([task, quiet], serial_r=serial_r).row,
    }


def _serial_r(residuals: Floats, groups: np.ndarray) -> float:
    """Trials cut from one event resemble their neighbours, so they are not independent."""
    together = groups[1:] == groups[:-1]
    shared, total = (residuals[1:] * residuals[:-1])[together].sum(), (residuals**2).sum()
    return float(np.clip(shared / total, 0, MAX_SERIAL_R)) if total else 0.0


def _over_people(rows: Sequence[Row]) -> Row:
    """A paired t-test of log power, so that the change is a geometric mean."""
    test = mean_of(np.log([[row["task_power"] / row["rest_power"]] for row in rows])).row(0)
    falls = [row for row in rows if row["change_percent"] < 0]
    return _in_percent(test) | {
        "n_lower": len(falls),
        "n_clearly_lower": sum(row["significant"] for row in falls),
        "n_clearly_higher": sum(row["significant"] for row in rows if row not in falls),
    }


def course_tables(
    courses: Trials, classes: Sequence[str], rest: str, lengths: Lengths
) -> dict[str, list[Row]]:
    """Change against each person's `rest` or, with none, against the time before the events."""
    edges_s = lengths.course_edges_s
    times_s = (edges_s[:-1] + edges_s[1:]) / 2
    curves: list[Row] = []
    maps: list[Row] = []
    for channel, powers in courses.values.items():
        changes = _changes(courses, powers, rest, edges_s)
        for label in classes:
            for name, at, row in _course(courses.units(changes, label), logs=courses.by_people):
                where = {"channel": channel, "label": label, "time_s": times_s[at], **row}
                if isinstance(name, str):
                    curves.append(where | {"band": name})
                else:
                    maps.append(where | {"frequency_hz": name})
    return {"desynchronisation": curves, "time_frequency": maps}


def _changes(courses: Trials, powers: Floats, rest: str, edges_s: Floats) -> Floats:
    """Percentages or, for a group, log ratios: one person's +400% would drown ten of -40%."""
    if courses.by_people:
        powers = np.log(np.where(powers > 0, powers, np.nan))
    # A frame reaches half a second to either side, so the last half second is not "before".
    bins = edges_s[:-1] >= 0 if rest else edges_s[1:] <= -0.5
    references = np.empty((len(powers), 1, powers.shape[2]))
    for person in courses.participants:
        own = courses.people == person
        used = powers[own & (courses.labels == rest) if rest else own][:, bins]
        references[own] = mean_present(used.reshape(-1, powers.shape[2]), 0)
    return powers - references if courses.by_people else change_percent(powers, references)


def _course(units: Floats, *, logs: bool) -> Iterator[tuple[str | int, int, Row]]:
    names: list[str | int] = [*BANDS_HZ, *MAP_HZ.tolist()]
    for column, name in enumerate(names):
        mean = mean_of(units[:, :, column])
        # Where only a few long events are still running, their mean would pass for the class's.
        for at in np.flatnonzero(mean.n > mean.n.max() / 4).tolist():
            row = mean.row(at)
            yield name, at, _in_percent(row) if logs else row | {"change_percent": row["mean"]}


def _in_percent(logs: Row) -> Row:
    names = {"change_percent": "mean", "lower": "lower", "upper": "upper"}
    return logs | {name: 100 * np.expm1(min(logs[key], 50)) for name, key in names.items()}
