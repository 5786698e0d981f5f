"""What an event analysis found, in sentences."""

from collections.abc import Mapping
from typing import Any

from analysis.events.power.filters import BANDS_HZ
from analysis.events.results import Results
from analysis.events.statistics import Row
from analysis.events.verdicts import Evoked, Outcome, clear_rows, outcome_of

UNEVEN_LOSSES = (
    "The classes lost clearly different shares of their trials, so a difference between them may "
    "come from which trials were left."
)
MANY_BLINKS = "Blinks cost a class over half of its trials. Try removing blinks, or shorter trials."
UNEQUAL_LENGTHS = (
    "The classes' trials differ in length, and length alone can give a class away. "
    "Set a trial length, or classify the first seconds."
)


def evoked_answer(results: Results, channel: str = "") -> str:
    """For one channel: by default, the one with the firmest finding."""
    if results.about["timing_warning"]:
        return "The timing is too loose to say anything about evoked responses."
    if not results.rows("averages"):
        return "No trial was left in which to look for an evoked response."
    best = Evoked.strongest(results)
    found = Evoked.of(results, channel) if channel else best
    if not best.rank:
        return "No evoked response stands out from the noise."
    further = f" There is more to see at {best.channel}." if best.rank > found.rank else ""
    return _at_channel(results, found) + further


def _at_channel(results: Results, found: Evoked) -> str:
    if found.differs and (pair := found.pair):
        side, size = "positive" if pair["difference"] > 0 else "negative", abs(pair["difference"])
        amount = f"{size:.1f}" if size >= 1 else f"{size:.2g}"
        return (
            f"At {found.channel}, “{pair['second']}” is {amount} {results.about['unit']} more "
            f"{side} than “{pair['first']}” in the window {pair['window']}."
        )
    if found.mixed:
        return f"At {found.channel}, the evidence that the classes differ is mixed."
    if not found.repeating:
        return f"At {found.channel}, no evoked response stands out from the noise."
    alike = ", but no window tells the classes apart" if len(results.about["classes"]) > 1 else ""
    return f"“{found.repeating[0]}” evokes a repeatable response at {found.channel}{alike}."


def evoked_checks(results: Results, channel: str) -> list[tuple[str, bool, str]]:
    """What the answer rests on: each question, whether it passed, and what was found."""
    if results.about["timing_warning"] or not results.rows("averages"):
        return []
    found = Evoked.of(results, channel)
    pair, (overall, in_a_window, repeats) = found.pair, found.passed
    which = [c for c in found.repeating if not pair or c in (pair["first"], pair["second"])]
    checks = [
        ("Do the waves differ as a whole?", overall, f"in {' and '.join(found.overall)}"),
        ("Do two classes differ in one window?", in_a_window, f"in {pair and pair['window']}"),
        (
            f"Does {'the response of either' if pair else 'a response'} repeat?",
            repeats,
            "for " + " and ".join(f"“{label}”" for label in which),
        ),
    ]
    shown = checks if len(results.about["classes"]) > 1 else checks[-1:]
    return [(question, passed, detail if passed else "") for question, passed, detail in shown]


def power_answers(results: Results, channel: str, band: str) -> list[str]:
    low_hz, high_hz = BANDS_HZ[band]
    subject = f"{channel[0].upper()}{channel[1:]} {band} ({low_hz}–{high_hz} Hz)"
    rest = results.title(results.about["classes"][0])
    return [
        f"{subject} is {_percent(row['change_percent'])} "
        f"{'lower' if row['change_percent'] < 0 else 'higher'} in “{results.title(row['label'])}” "
        f"than in “{rest}”{_power_verdict(row)}"
        for row in results.rows("power_group", channel=channel, band=band)
    ] or ["Nobody has usable trials in two classes, so there is no task to compare with rest."]


def _power_verdict(row: Row) -> str:
    if row["p_corrected"] is None:
        clear = row["n_clearly_lower"] or row["n_clearly_higher"]
        return f" for this one viewer, which {'is a clear change' if clear else 'may be chance'}."
    judgement = {
        Outcome.CLEAR: "is a clear change for the group",
        Outcome.NOT_AFTER_CORRECTION: f"may be chance, among the {row['n_tests']} tests made",
    }.get(outcome_of(row), "may not hold for other viewers")
    n, n_lower = row["n"], row["n_lower"]
    share = f"lower for {n_lower}" if row["change_percent"] < 0 else f"higher for {n - n_lower}"
    return f", which {judgement}. It is {share} of {n} viewers."


def _percent(change: float) -> str:
    return "under 1%" if abs(change) < 1 else f"{abs(change):.0f}%"


def classifier_answer(results: Results) -> str:
    rows = results.rows("classifiers")
    if not rows:
        return "There are too few events to train a classifier on some and test it on others."
    if all(row["p_value"] is None for row in rows):
        return "One viewer's accuracies are shown without a test, which takes several viewers."
    clear = clear_rows(results, "classifiers")
    if not clear:
        n_singles = len(clear_rows(results, "single_features"))
        alone = f", though {n_singles} of the single features did" if n_singles else ""
        return f"None of the {len(rows)} classifiers clearly beat chance{alone}."
    top = max(clear, key=lambda row: row["balanced_accuracy"] - row["chance"])
    return (
        f"{len(clear)} of {len(rows)} classifiers clearly beat chance. The best of them reaches "
        f"{top['balanced_accuracy']:.0%} against {top['chance']:.0%} by chance "
        f"({top['features']}, {top['scheme']}); the best of many is a little optimistic."
    )


def oddball_answer(summary: Mapping[str, Any]) -> str:
    """The detector sees all channels and times at once, and a window only one of each."""
    detected = summary["significant"] and round(summary["auc"], 3) > 0.5
    if detected and summary["differences"]:
        return "A response to the target was found"
    if detected:
        return "A response to the target was found in the whole wave, though in no one window"
    if summary["differences"]:
        return "The evidence is mixed: some windows differ, but single trials cannot be told apart"
    if summary["significant"]:
        return "The evidence is mixed: the test passes, but the AUC is no better than a guess's"
    return "No response was found"


def answers(results: Results) -> list[str]:
    """One for each analysis, with band power where it is most likely to show."""
    power = power_answers(results, results.about["power_channels"][0], "alpha")
    return [evoked_answer(results), *power, classifier_answer(results)]
