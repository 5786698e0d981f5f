"""Trying many settings, with a figure for the winner that the choice cannot flatter.

Each setting is a unit that can run on its own worker. `combine` then picks a setting for each
group of participants by the other groups alone, which is nested validation.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import Any

from analysis.errors import InputError
from analysis.evaluation import figures
from analysis.evaluation.evaluate import Progress, labelled_study
from analysis.evaluation.figures import FIGURES
from analysis.evaluation.schemes import N_FOLDS, People
from analysis.features.eight_statistics import STATISTICS
from analysis.methods.method import Method, rules
from analysis.methods.model import train
from analysis.methods.scoring import trace_with
from analysis.methods.sessions import Layout, Viewer, lesson_of

MAX_SETTINGS = 256
MIN_PARTICIPANTS = 3
_BOTH = [False, True]
SUGGESTED_GRIDS: dict[str, dict[str, list[Any]]] = {
    "The five switches": {
        **dict.fromkeys(("band_pass", "remove_spikes", "normalise", "hann"), _BOTH),
        "baseline": ["none", "double"],
    },
    "Window and step": {"window_s": [0.5, 1, 2, 4], "step_s": [0.5, 1, 2]},
    "Epochs averaged": {"epochs_averaged": [1, 2, 3, 5, 7, 10]},
    "Gradient depth": {"gradient_depth": [0, 1, 2, 3, 4]},
    "Statistics": {
        "statistics": [[name for name in STATISTICS if name != out] for out in ("", *STATISTICS)]
    },
    "Spike thresholds": {
        "spike_distance_uv": [40, 68.2, 100, 150],
        "spike_centre_uv": [-10, -3.3, 5],
    },
    "Neighbours": {"k": [1, 5, 15, 25, 51, 101]},
    "Classifier": {
        "classifier": [
            *("knn-mean", "knn-vote", "knn-distance"),
            *("logistic", "svm", "forest", "network", "personal", "consensus"),
        ]
    },
}
SPIKE_AXES = ("spike_distance_uv", "spike_centre_uv")
NESTED = (
    "Nested validation: for each group of viewers, the setting was chosen and the model was "
    "trained without them."
)


def expand_grid(method: Method, grid: Any) -> list[dict[str, Any]]:
    """Every combination of `{setting: [values]}`, as changes for `method.changed`."""
    lists = isinstance(grid, Mapping) and all(isinstance(v, list) and v for v in grid.values())
    if not (grid and lists):
        raise InputError("A sweep needs at least one setting, each with a list of values to try.")
    if unknown := [str(name)[:40] for name in grid if name not in (*rules(), *SPIKE_AXES)]:
        raise InputError(f"{unknown[0]} cannot be swept. These can: {', '.join(rules())}.")
    if (size := math.prod(len(values) for values in grid.values())) > MAX_SETTINGS:
        raise InputError(f"That makes {size} combinations. A sweep takes at most {MAX_SETTINGS}.")
    every = (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))
    changes = [_with_thresholds(method, each) for each in every]
    return list({method.changed(each): each for each in changes}.values())


def _with_thresholds(method: Method, changes: dict[str, Any]) -> dict[str, Any]:
    """The source sweeps the distance between the spike thresholds, and their centre."""
    if not any(axis in changes for axis in SPIKE_AXES):
        return changes
    low, high = method.spike_low_uv, method.spike_high_uv
    distance = changes.pop("spike_distance_uv", high - low)
    centre = changes.pop("spike_centre_uv", (high + low) / 2)
    if not all(type(value) in (int, float) and abs(value) < 1e6 for value in (distance, centre)):
        raise InputError("The spike thresholds' distance and centre must be numbers, in uV.")
    low, high = round(centre - distance / 2, 3), round(centre + distance / 2, 3)
    return {"remove_spikes": True, **changes, "spike_low_uv": low, "spike_high_uv": high}


def run_unit(
    viewers: Sequence[Viewer],
    method: Method,
    changes: Mapping[str, Any],
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Try one setting. `viewers` hold the features of `method.changed(changes)`.

    A setting that cannot be tried gives a unit with a `problem`, so that the others go on.
    """
    method = method.changed(changes)
    unit = {"changes": dict(changes), "method": method.to_dict()}
    try:
        return unit | _cross_validate(*labelled_study(viewers, method), method, progress)
    except InputError as error:
        return unit | {"problem": str(error)}


def _cross_validate(
    people: People, layout: Layout, method: Method, progress: Progress | None
) -> dict[str, Any]:
    """`outer[i]` scores group i without it; `inner[i]` scores the others without group i too."""
    tested = [own for own in people if any(session.is_labelled for session in own)]
    if len(tested) < MIN_PARTICIPANTS:
        raise InputError(f"A sweep needs {MIN_PARTICIPANTS} viewers with labelled segments.")
    groups = [tested[first::N_FOLDS] for first in range(min(N_FOLDS, len(tested)))]
    lessons = [lesson_of(own, method) for own in people]
    # A model without two groups serves the inner round of each.
    rounds = [out for size in (1, 2) for out in combinations(range(len(groups)), size)]
    rows = {}
    for done, out in enumerate(rounds, start=1):
        absent = {own[0].person for group in out for own in groups[group]}
        model = train(
            [x for person, x in enumerate(lessons) if person not in absent], method, layout
        )
        for group, without in zip(out, reversed(out), strict=True):
            traces = (
                (s, trace_with(model, s, own, method, layout)) for own in groups[group] for s in own
            )
            rows[group, without] = figures.participant_figures(figures.mark(traces, method))
        if progress:
            progress(done / len(rounds))
    numbers = range(len(groups))
    inner = [[row for j in numbers if j != i for row in rows[j, i]] for i in numbers]
    return {
        "groups": [[own[0].viewer.participant for own in group] for group in groups],
        "outer": [rows[i, i] for i in numbers],
        "inner": [{name: figures.mean_figures(each)[name] for name in FIGURES} for each in inner],
    }


def combine(units: Sequence[Mapping[str, Any]], by: str = "balanced_accuracy") -> dict[str, Any]:
    """The sweep's result. Report `nested`: the winner's own row is flattered by being chosen.

    Of settings that tie, the first wins, so pass the units in the order of `expand_grid`.
    """
    if by not in FIGURES:
        raise InputError(f"A sweep is judged by one of: {', '.join(FIGURES)}.")
    units = _comparable(units, by)
    if not (usable := [unit for unit in units if "problem" not in unit]):
        raise InputError(units[0]["problem"] if units else "The sweep has no settings.")
    winner = max(usable, key=lambda unit: _row(unit)[by])
    picks = [
        max(usable, key=lambda unit: unit["inner"][group][by] or 0)
        for group in range(len(winner["groups"]))
    ]
    held_out = [row for group, unit in enumerate(picks) for row in unit["outer"][group]]
    return {
        "by": by,
        "scheme_title": f"{len(picks)} groups of participants held out",
        "settings": [_row(unit) for unit in units],
        "winner": {"changes": winner["changes"], "method": winner["method"]},
        "nested": {
            "scheme_title": "Nested validation",
            "scheme_description": NESTED,
            **figures.mean_figures(held_out),
            "chosen": [unit["changes"] for unit in picks],
            "participants": sorted(held_out, key=lambda row: row["participant"]),
        },
    }


def _row(unit: Mapping[str, Any]) -> dict[str, Any]:
    rows = [] if "problem" in unit else [row for group in unit["outer"] for row in group]
    return {
        "changes": unit["changes"],
        "problem": unit.get("problem"),
        **figures.mean_figures(rows),
    }


def _comparable(units: Sequence[Mapping[str, Any]], by: str) -> list[dict[str, Any]]:
    """Settings can be compared only on the same people in the same groups."""
    tried = [unit["groups"] for unit in units if "problem" not in unit]
    groups: list[list[str]] = max(tried, key=lambda each: sum(map(len, each)), default=[])

    def problem(unit: Mapping[str, Any]) -> dict[str, str]:
        if "problem" in unit:
            return {}
        if unit["groups"] != groups:
            return {"problem": "This setting could not score the same viewers as the others."}
        return {} if _row(unit)[by] is not None else {"problem": "No viewer has two classes."}

    return [{**unit, **problem(unit)} for unit in units]
