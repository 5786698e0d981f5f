"""Two evaluations or sweeps, compared on the participants whom both scored."""

from typing import Any

import numpy as np

from analysis.audience.intervals import estimate, half_width, mean_and_variance
from analysis.errors import InputError
from analysis.evaluation.wording import beats
from analysis.statistics import divide
from attnweb.base.core.api import json_values
from attnweb.research.bench.models import Run
from attnweb.research.bench.tables import Row
from attnweb.research.bench.tuning import differences, proposal_of
from attnweb.research.bench.values import written
from attnweb.research.bench.wording import TITLES


def compare_runs(first: Run, second: Run) -> dict[str, Any]:
    """Each `difference` is the second minus the first, with its paired 95% interval."""
    if not (first.figures and second.figures):
        raise InputError("Choose two evaluations or sweeps that have finished.")
    sides = first.figures, second.figures
    pairs = _pairs(*sides)
    schemes = {"first_scheme": sides[0]["scheme_title"], "second_scheme": sides[1]["scheme_title"]}
    return {
        "figures": [
            {"figure": name, "first": sides[0][name], "second": sides[1][name]}
            | _paired(_values(pairs, name))
            | schemes
            for name in TITLES
        ],
        "participants": [
            {"participant": a["participant"], "first_auc": a["auc"], "second_auc": b["auc"]}
            for a, b in pairs
        ],
        "settings": _differing_settings(first, second),
        "notes": _notes(first, second, same_scheme=len(set(schemes.values())) == 1),
    }


def shared_means(first: Run, second: Run, name: str) -> dict[str, float]:
    """Each run's figure over the viewers in both, which is what their difference is of."""
    values = _values(_pairs(first.figures or {}, second.figures or {}), name)
    means = [estimate(side).mean for side in values.T] if len(values) else []
    return dict(zip(("first", "second"), means, strict=False))


def _pairs(*sides: Row) -> list[tuple[Row, Row]]:
    ours, theirs = ({row["participant"]: row for row in side["participants"]} for side in sides)
    return [(ours[code], theirs[code]) for code in ours if code in theirs]


def _values(pairs: list[tuple[Row, Row]], name: str) -> np.ndarray:
    """Of shape (viewers, 2), for those who have this figure on both sides."""
    values = np.array([[a[name], b[name]] for a, b in pairs], dtype=float).reshape(-1, 2)
    return values[np.isfinite(values).all(axis=1)]


def _paired(pairs: np.ndarray) -> dict[str, Any]:
    mean, variance, n = mean_and_variance(np.diff(pairs, axis=1))
    half = half_width(divide(variance, n), n - 1)
    difference, lower, upper = json_values(np.concatenate([mean, mean - half, mean + half]), 6)
    clear = lower is not None and upper is not None and beats([max(lower, -upper)], 0)
    return {
        "difference": difference,
        "lower": lower,
        "upper": upper,
        "n": int(n[0]),
        "clear": clear,
    }


def _differing_settings(first: Run, second: Run) -> list[dict[str, str]]:
    a, b = (proposal_of(run) or run.settings for run in (first, second))
    ours, theirs = differences(a.method, b.method), differences(b.method, a.method)
    if a.channels != b.channels:
        ours["channels"], theirs["channels"] = a.channels or "automatic", b.channels or "automatic"
    return [{"setting": n, "first": written(ours[n]), "second": written(theirs[n])} for n in ours]


def _notes(first: Run, second: Run, *, same_scheme: bool) -> list[str]:
    notes = []
    if not same_scheme:
        notes.append("The schemes differ, so a difference may come from the scheme alone.")
    if first.settings.target != second.settings.target:
        notes.append("The two methods learn different things from the labels.")
    if first.inputs != second.inputs:
        notes.append("The study's viewings or labels changed between the two.")
    return notes
