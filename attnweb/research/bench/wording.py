"""Sentences about runs."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from analysis.evaluation import wording
from analysis.evaluation.wording import NAMES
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


def settings_text(settings: "Settings") -> str:
    """Such as `gf with k 5, on Fp1`."""
    name = settings.method.name
    if settings.frozen_model:
        name = f"a saved {name} model"
    elif changes := changes_text(differences(settings.method)):
        name = f"{name} with {changes}"
    return f"{name}, on {', '.join(settings.channels)}" if settings.channels else name


def subject_of(run: Run) -> str:
    if run.kind != Kind.SWEEP:
        return settings_text(run.settings)
    names = ", ".join(name for name, _ in in_order(run.options["grid"]))
    return f"{settings_text(run.settings)}, varying {names}"


def verdict(report: Mapping[str, Any]) -> str:
    """An evaluation's answer, in the words that `attnweb evaluate` prints."""
    return wording.verdict(report)


def comparison_verdict(rows: Sequence[Mapping[str, Any]], first: str, second: str) -> str:
    """Names every figure whose paired interval leaves out 0, whichever way it points."""
    if all(row["lower"] is None for row in rows):
        return "Too few viewers are in both to tell which is better."
    sides = [
        f"{word} {wording.listed(names)}"
        for word, sign in (("higher", 1), ("lower", -1))
        if (names := [NAMES[r["figure"]] for r in rows if r["clear"] and r["lower"] * sign > 0])
    ]
    if not sides:
        return f"There is no clear difference between {first} and {second}."
    found = f"{second[0].upper()}{second[1:]} has a {' but a '.join(sides)} than {first}."
    if unclear := [NAMES[row["figure"]] for row in rows if not row["clear"]]:
        return f"{found} In {wording.listed(unclear)} they may not differ."
    return found


def sweep_warnings(report: Mapping[str, Any]) -> list[str]:
    """A sweep always has a winner, even where there is nothing to win."""
    nested, warnings = report["nested"], []
    if not wording.beats(nested["intervals"]["auc"], 0.5):
        warnings.append(
            "Even the winner is not clearly better than chance, which is an AUC of 0.5."
        )
    n_agreeing, n_rounds = (
        nested["chosen"].count(report["winner"]["changes"]),
        len(nested["chosen"]),
    )
    if n_agreeing <= n_rounds / 2:
        warnings.append(
            f"Others may be as good: only {n_agreeing} of the {n_rounds} rounds chose this setting."
        )
    return warnings
