"""Sentences about runs."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attnweb.research.bench.models import Kind, Run
from attnweb.research.bench.tuning import differences
from attnweb.research.bench.values import changes_text, in_order

if TYPE_CHECKING:
    from attnweb.study.studies.settings import Settings

TITLES = {"auc": "AUC", "balanced_accuracy": "Balanced accuracy", "span_accuracy": "Span accuracy"}
MEANINGS = {
    "auc": "How well the scores rank the seconds by their label, at any threshold. "
    "0.5 is a coin toss and 1 is perfect.",
    "balanced_accuracy": "The share of seconds that got the right label, with each label counting "
    "equally.",
    "span_accuracy": "The share of labelled segments in which most seconds were right. This is "
    "the published measure.",
}
SIGNIFICANT = 0.05


def settings_text(settings: "Settings") -> str:
    """Such as `gf with k 5, on Fp1`."""
    name = settings.method.name
    if settings.frozen_model:
        name = f"a frozen {name} model"
    elif changes := changes_text(differences(settings.method)):
        name = f"{name} with {changes}"
    return f"{name}, on {', '.join(settings.channels)}" if settings.channels else name


def subject_of(run: Run) -> str:
    if run.kind != Kind.SWEEP:
        return settings_text(run.settings)
    names = ", ".join(name for name, _ in in_order(run.options["grid"]))
    return f"{settings_text(run.settings)}, varying {names}"


def verdict(report: Mapping[str, Any]) -> str:
    """An evaluation's answer, which claims no more than its test against chance shows."""
    classes, p_value = report["classes"], report["p_value"]
    labels = " from ".join(classes) if len(classes) == 2 else f"{len(classes)} labels apart"
    found = (
        f"In telling {labels}, {report['method']} is right {report['balanced_accuracy']:.0%} "
        f"of the time, and guessing {report['chance']:.0%}."
    )
    if p_value is None:
        return f"{found} There is too little data for a test against chance."
    if p_value >= SIGNIFICANT:
        return f"{found} Its scores may follow the labels by chance alone."
    return f"{found} Its scores follow the labels better than chance."


def sweep_warnings(report: Mapping[str, Any]) -> list[str]:
    """A sweep always has a winner, even where there is nothing to win."""
    nested, warnings = report["nested"], []
    interval = nested["intervals"]["auc"]
    if not interval or interval[0] <= 0.5:
        warnings.append(
            "Even the winner is not clearly better than chance, which is an AUC of 0.5."
        )
    n_agreeing, n_rounds = (
        nested["chosen"].count(report["winner"]["changes"]),
        len(nested["chosen"]),
    )
    if n_agreeing <= n_rounds / 2:
        warnings.append(
            f"The winner is not a clear one: only {n_agreeing} of the {n_rounds} rounds chose it."
        )
    return warnings
