"""What a ranking of features shows, in sentences that its figures bear out."""

from collections.abc import Mapping
from typing import Any

from analysis.evaluation.wording import beats, is_small, listed, p_text

GUESS = 0.5
SIDES = ("with_gamma", "without_gamma")


def ranking_answer(found: Mapping[str, Any]) -> str:
    """Some band always comes first, even in noise."""
    percents = {band["band"]: round(100 * band["share"]) for band in found["bands"]}
    top = max(percents.values())
    leaders = [band for band, percent in percents.items() if percent == top]
    if len(leaders) == len(percents):
        return "No band ranks above the others."
    answer = (
        f"{listed(leaders).capitalize()} features rank highest, with {top}% of the top places"
        f"{' each' if len(leaders) > 1 else ''}; an even split gives {1 / len(percents):.0%}."
    )
    if found["accuracy"] and _beats_guessing(found["accuracy"]):
        return answer
    return f"{answer} That may be chance: they are not shown to beat guessing on new viewers."


def gamma_answer(accuracy: Mapping[str, Any]) -> str:
    """The test is within each viewer, so it can pass while the two intervals overlap."""
    p_value = accuracy["p_value"]
    if p_value is None:
        return "There are too few viewers to compare the two."
    if not _beats_guessing(accuracy):
        return "Even with gamma the accuracy may be a guess's, so its part cannot be judged."
    with_it, without = (accuracy[side]["balanced_accuracy"] for side in SIDES)
    if not is_small(p_value):
        return f"Gamma does not clearly raise the accuracy ({p_text(p_value)})."
    if round(100 * with_it) <= round(100 * without):
        return "Gamma raises the accuracy by less than one point, if at all."
    return (
        f"Compared with themselves, viewers are scored better with gamma ({p_text(p_value)}), "
        "so the method may be reading frowns and eye movements."
    )


def _beats_guessing(accuracy: Mapping[str, Any]) -> bool:
    return beats(accuracy["with_gamma"]["intervals"]["balanced_accuracy"], GUESS, decimals=2)
