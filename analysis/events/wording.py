"""What an event analysis found, in sentences."""

from analysis.events.power.filters import BANDS_HZ
from analysis.events.results import Results
from analysis.events.statistics import Row

UNEVEN_LOSSES = (
    "The classes lost clearly different shares of their trials, so a difference between them may "
    "come from which trials were left."
)
MANY_BLINKS = "Blinks cost a class over half of its trials. Try removing blinks, or shorter trials."
UNEQUAL_LENGTHS = (
    "The classes' trials differ in length, and length alone can give a class away. "
    "Set a trial length, or classify the first seconds."
)


def evoked_answer(results: Results) -> str:
    about = results.about
    if about["timing_warning"]:
        return "The timing is too loose to say anything about evoked responses."
    if pairs := results.rows("post_hoc", significant=True):
        top = max(pairs, key=lambda row: abs(row["difference"]))
        side = "positive" if top["difference"] > 0 else "negative"
        return (
            f"The classes evoke different responses, most of all at {top['channel']} in the window "
            f"{top['window']}: “{top['second']}” is {abs(top['difference']):.1f} {about['unit']} "
            f"more {side} than “{top['first']}”."
        )
    if agreeing := results.rows("odd_even", significant=True):
        top = max(agreeing, key=lambda row: row["r"])
        alike = ", but no window tells the classes apart" if len(about["classes"]) > 1 else ""
        return f"“{top['label']}” evokes a repeatable response at {top['channel']}{alike}."
    if not results.rows("averages"):
        return "No trial was left in which to look for an evoked response."
    return "No evoked response stands out from the noise."


def power_answers(results: Results, channel: str, band: str) -> list[str]:
    low_hz, high_hz = BANDS_HZ[band]
    subject = f"{channel[0].upper()}{channel[1:]} {band} ({low_hz}–{high_hz} Hz)"
    rest = results.title(results.about["classes"][0])
    return [
        f"{subject} is {abs(row['change_percent']):.0f}% "
        f"{'lower' if row['change_percent'] < 0 else 'higher'} in “{results.title(row['label'])}” "
        f"than in “{rest}”{_power_verdict(row)}"
        for row in results.rows("power_group", channel=channel, band=band)
    ] or ["Nobody has usable trials in two classes, so there is no task to compare with rest."]


def _power_verdict(row: Row) -> str:
    if row["p_corrected"] is None:
        clear = row["n_clearly_lower"] or row["n_clearly_higher"]
        return f" for this one person, which {'is a clear change' if clear else 'may be chance'}."
    return (
        f", which {'is a clear change' if row['significant'] else 'may be chance'} for the group. "
        f"It is lower for {row['n_lower']} of {row['n']} people: clearly lower for "
        f"{row['n_clearly_lower']}, and clearly higher for {row['n_clearly_higher']}."
    )


def classifier_answer(results: Results) -> str:
    rows = results.rows("classifiers")
    if not rows:
        return "There are too few events to train a classifier on some and test it on others."
    if all(row["p_value"] is None for row in rows):
        return "One person's accuracies are shown without a test, which takes several people."
    clear = [row for row in rows if row["significant"]]
    if not clear:
        return f"None of the {len(rows)} classifiers clearly beats chance."
    top = max(clear, key=lambda row: row["balanced_accuracy"] - row["chance"])
    return (
        f"{len(clear)} of {len(rows)} classifiers clearly beat chance. The best reaches "
        f"{top['balanced_accuracy']:.0%} against {top['chance']:.0%} by chance "
        f"({top['features']}, {top['scheme']}); the best of many is a little optimistic."
    )


def answers(results: Results) -> list[str]:
    """One for each analysis, with band power where it is most likely to show."""
    power = power_answers(results, results.about["power_channels"][0], "alpha")
    return [evoked_answer(results), *power, classifier_answer(results)]
