"""Mean amplitudes in the 18 windows of Tan (2012), and their tests."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.events.anova import Anova, contrasts_of, one_way, post_hoc, repeated
from analysis.events.statistics import ALPHA, Row, judged, mean_of
from analysis.events.trials import Trials

_NAMED_S: dict[str, list[tuple[float, float]]] = {
    "Early": [(0, 0.1), (0, 0.2), (0, 0.25), (0, 0.3)],
    "P200": [(0.1, 0.2), (0.1, 0.25), (0.1, 0.3)],
    # The thesis leaves these two unnamed. They are where a P300 falls.
    "P300": [(0.25, 0.35), (0.35, 0.5)],
    "N400": [(0.2, 0.4), (0.2, 0.5), (0.25, 0.45), (0.25, 0.5), (0.3, 0.55)],
    "Late": [(0.4, 1), (0.45, 1), (0.5, 1), (0.55, 1)],
}
WINDOWS_S = {
    f"{name} {a:g}-{b:g} s": (a, b) for name, spans_s in _NAMED_S.items() for a, b in spans_s
}
BEFORE = "Before -0.1-0 s"


def window_means(waves: Floats, times_s: Floats) -> tuple[list[str], Floats]:
    """The names of the windows that every trial covers, and means of shape (trials, windows)."""
    recorded = waves[np.isfinite(waves[:, 0])]
    last_s = times_s[np.isfinite(recorded).all(axis=0)][-1]
    names = [name for name, (_, end_s) in WINDOWS_S.items() if end_s <= last_s + 1e-9]
    means = [
        waves[:, (times_s >= start_s - 1e-9) & (times_s < end_s - 1e-9)].mean(axis=1, dtype=float)
        for start_s, end_s in map(WINDOWS_S.__getitem__, names)
    ]
    return names, np.reshape(means, (len(names), len(waves))).T


def amplitude_tables(
    trials: Trials,
    classes: Sequence[str],
    times_s: Floats,
    *,
    correction: str,
    group_of: Mapping[str, str],
    baseline: bool,
) -> dict[str, list[Row]]:
    """`group_of` gives the participants' groups, if they are to be a factor."""
    amplitudes: list[Row] = []
    anovas: list[Row] = []
    overall: list[Row] = []
    compared = {}
    for channel, waves in trials.values.items():
        names, means = window_means(waves, times_s)
        amplitudes += _deflections(trials, channel, classes, names, means)
        if not baseline:
            before = waves[:, times_s < 0].mean(axis=1, keepdims=True)
            amplitudes += _deflections(trials, channel, classes, [BEFORE], before)
        labels, units, groups = _comparable(trials, classes, means, group_of)
        if len(labels) < 2 or not names:
            continue
        effects = _effects(units, groups) if trials.by_people else _effects_in_trials(units)
        overall += [{"channel": channel, "effect": name, **a.row} for name, a in effects.items()]
        for at, window in enumerate(names):
            columns = [unit[:, at] for unit in units]
            compared[channel, window] = labels, columns
            anova = _class_effect(columns, paired=trials.by_people)
            anovas.append({"channel": channel, "window": window, **anova.row})
    anovas = judged(anovas, correction)
    pairs = [
        pair
        for row in anovas
        if row["p_value"] < ALPHA
        for pair in _pairs(row, *compared[row["channel"], row["window"]], paired=trials.by_people)
    ]
    return {
        "amplitudes": judged(amplitudes, correction),
        "anova": judged(overall, correction),
        "window_anova": anovas,
        "post_hoc": pairs,
    }


def _deflections(
    trials: Trials, channel: str, classes: Sequence[str], names: Sequence[str], means: Floats
) -> Iterator[Row]:
    for label in classes:
        mean = mean_of(trials.units(means, label))
        for at in np.flatnonzero(mean.n).tolist():
            yield {"channel": channel, "window": names[at], "label": label, **mean.row(at)}


def _comparable(
    trials: Trials, classes: Sequence[str], means: Floats, group_of: Mapping[str, str]
) -> tuple[list[str], list[Floats], np.ndarray]:
    """The classes that can be compared, and their units. A person needs every one of them."""
    units = {label: trials.units(means, label) for label in classes}
    whole = {label: np.isfinite(values).all(axis=1) for label, values in units.items()}
    labels = [label for label in classes if whole[label].sum() >= 2]
    if not trials.by_people:
        return labels, [units[label][whole[label]] for label in labels], np.empty(0)
    complete = np.all([whole[label] for label in labels], axis=0)
    if complete.sum() < 2:
        return [], [], np.empty(0)
    groups = np.array([group_of.get(person, "") for person in trials.participants])
    return labels, [units[label][complete] for label in labels], groups[complete]


def _effects(units: Sequence[Floats], groups: np.ndarray) -> dict[str, Anova]:
    """Window and class vary within each person, and group between people."""
    table = np.stack(units, axis=2)
    n_people, n_windows, n_classes = table.shape
    by_window, by_class = contrasts_of(n_windows), contrasts_of(n_classes)
    within = {
        "class": table.mean(axis=1) @ by_class,
        "window": table.mean(axis=2) @ by_window,
        "window × class": (by_window.T @ table @ by_class).reshape(n_people, -1),
    }
    tests = {name: repeated(contrasts, groups) for name, contrasts in within.items()}
    effects = {name: own for name, (own, _) in tests.items()}
    if len(set(groups)) > 1:
        effects["group"] = repeated(table.mean(axis=(1, 2))[:, None], groups)[1]
        effects |= {f"{name} × group": crossed for name, (_, crossed) in tests.items()}
    return effects


def _effects_in_trials(units: Sequence[Floats]) -> dict[str, Anova]:
    """Window varies within each trial, and class between trials."""
    table = np.concatenate(units)
    member = np.repeat(np.arange(len(units)), [len(unit) for unit in units])
    window, crossed = repeated(table @ contrasts_of(table.shape[1]), member)
    overall = one_way([unit.mean(axis=1) for unit in units])
    return {"class": overall, "window": window, "window × class": crossed}


def _class_effect(columns: Sequence[Floats], *, paired: bool) -> Anova:
    if not paired:
        return one_way(columns)
    contrasts = np.column_stack(columns) @ contrasts_of(len(columns))
    return repeated(contrasts, np.zeros(len(contrasts), dtype=int))[0]


def _pairs(
    anova: Row, labels: Sequence[str], columns: Sequence[Floats], *, paired: bool
) -> Iterator[Row]:
    """A pair differs only if its window's ANOVA survived the correction, too."""
    for a, b, test in post_hoc(columns, paired=paired):
        where = {"channel": anova["channel"], "window": anova["window"]}
        significant = anova["significant"] and test["p_value"] <= ALPHA
        yield {**where, "first": labels[a], "second": labels[b], **test, "significant": significant}
