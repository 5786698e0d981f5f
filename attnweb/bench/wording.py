"""Sentences about runs."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attnweb.bench.models import Kind, Run
from attnweb.bench.tuning import differences
from attnweb.bench.values import changes_text, in_order

if TYPE_CHECKING:
    from attnweb.results.settings import Settings

TITLES = {"auc": "AUC", "balanced_accuracy": "Balanced accuracy", "span_accuracy": "Span accuracy"}
MEANINGS = {
    "auc": "How well the scores rank the seconds by their label, at any threshold. "
    "0.5 is a coin toss and 1 is perfect.",
    "balanced_accuracy": "The share of seconds that got the right label, with each label counting "
    "equally.",
    "span_accuracy": "The share of labelled segments in which most seconds were right. This is "
    "the published measure, and the most forgiving.",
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
    found = f"{report['method']} gets {report['balanced_accuracy']:.0%} of seconds right"
    found += f" in telling {labels}, where guessing gets {report['chance']:.0%}."
    if p_value is None:
        return f"{found} There is too little data to test that against chance."
    if p_value >= SIGNIFICANT:
        return f"{found} That could be chance."
    return f"{found} That is better than chance."
