"""What an evaluation shows, in one verdict that its weakest figure allows."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias

Report: TypeAlias = Mapping[str, Any]

SIGNIFICANT = 0.05
DECIMALS = 3
NAMES = {"auc": "AUC", "balanced_accuracy": "balanced accuracy", "span_accuracy": "span accuracy"}
TODAYS_WORDS = {"participant": "viewer", "session": "viewing"}


def beats(interval: list[float] | None, guess: float, decimals: int = DECIMALS) -> bool:
    """Whether an interval lies above a guess's figure, even once both are rounded for print."""
    return interval is not None and _above(interval[0], guess, decimals)


def _above(value: float, other: float, decimals: int = DECIMALS) -> bool:
    return round(value, decimals) > round(other, decimals)


def is_small(p_value: float) -> bool:
    """Below 0.05 as it is printed, too."""
    return round(p_value, DECIMALS) < SIGNIFICANT


def p_text(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def guess_for(name: str, report: Report) -> float:
    """A guess gets no more segments right than seconds, so one figure serves both accuracies."""
    return 0.5 if name == "auc" else report["chance"]


def verdict(report: Report) -> str:
    """The test is one-sided and of the AUC alone, so it can pass while an interval does not."""
    classes = report["classes"]
    labels = " from ".join(classes) if len(classes) == 2 else f"{len(classes)} labels apart"
    return (
        f"In telling {labels}, {report['method']} is right {report['balanced_accuracy']:.0%} "
        f"of the time, and guessing {report['chance']:.0%}. {_judgement(report)}"
    )


def _judgement(report: Report) -> str:
    p_value, intervals = report["p_value"], report.get("intervals", {})
    if p_value is None or not all(intervals.values()):
        return "There is too little data to say whether that holds for other viewers."
    if intervals and _above(0.5, intervals["auc"][1]):
        return "If anything, its scores run against the labels. Check that they are not swapped."
    weak = [NAMES[n] for n, each in intervals.items() if not beats(each, guess_for(n, report))]
    if not is_small(p_value):
        if len(weak) < len(intervals):
            return f"The evidence is mixed: that could come by chance alone ({p_text(p_value)})."
        return "Its scores may follow the labels by chance alone."
    if weak:
        return f"The evidence is mixed: its {listed(weak)} may be no higher than a guess's."
    if not _above(report["balanced_accuracy"], report["chance"], 2):
        return "That is too close to guessing to be of use."
    return "Its scores follow the labels better than chance."


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def in_todays_words(text: str) -> str:
    """For the schemes' titles, which scripts may match, and for what earlier releases stored."""

    def renamed(match: re.Match[str]) -> str:
        word = TODAYS_WORDS[match[0].lower()]
        return word.capitalize() if match[0][0].isupper() else word

    return re.sub(r"\b([Pp]articipant|[Ss]ession)(?=s?\b(?!\.csv))", renamed, text)
