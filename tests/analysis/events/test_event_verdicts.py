"""The sentences of an event analysis follow from its tables, whatever those hold."""

from collections import defaultdict

import numpy as np
import pytest

from analysis.events import wording
from analysis.events.classifiers.tables import _summary
from analysis.events.results import Results
from analysis.events.statistics import judged
from analysis.events.verdicts import Outcome, outcome_of

CHANNELS, CLASSES = ["Fp1", "O1"], ["a", "b", "c"]
ABOUT = {"timing_warning": "", "channels": CHANNELS, "classes": CLASSES, "unit": "µV"}


def results_of(**tables):
    rows = {name: [defaultdict(lambda: None, row) for row in own] for name, own in tables.items()}
    return Results.of(ABOUT, rows)


def random_tests(rng):
    """Every table passes or fails by itself, as tests of different things can."""

    def rows(key, values, **more):
        return [
            {"channel": channel, key: value, "r": rng.random(), **more}
            | {"significant": (clear := rng.random() < 0.3), "p_value": 0.001 if clear else 0.3}
            for channel in CHANNELS
            for value in values
        ]

    return results_of(
        averages=[{}],
        odd_even=rows("label", CLASSES),
        anova=rows("effect", ["class", "window", "window × class"]),
        window_anova=rows("window", ["P300"]),
        post_hoc=rows("second", "bc", first="a", window="P300", difference=rng.normal(0, 2)),
    )


def test_a_difference_is_claimed_only_where_every_kind_of_test_shows_it():
    rng, n_claims, n_mixed = np.random.default_rng(0), 0, 0
    for results in (random_tests(rng) for _ in range(500)):
        for channel in CHANNELS:
            clear = {n: results.rows(n, channel=channel, significant=True) for n in results.tables}
            whole = any(row["effect"] != "window" for row in clear["anova"])
            repeating = {row["label"] for row in clear["odd_even"]}
            backed = whole and any({r["first"], r["second"]} & repeating for r in clear["post_hoc"])
            hinted = whole or clear["post_hoc"] or clear["window_anova"]

            said = wording.evoked_answer(results, channel)
            checks = [passed for _, passed, _ in wording.evoked_checks(results, channel)]
            assert ("µV more" in said) == backed == all(checks)
            assert ("mixed" in said) == bool(hinted and not backed)
            assert ("stands out from the noise" in said) == (not hinted and not repeating)
            assert " 0.0 µV" not in said
            n_claims, n_mixed = n_claims + backed, n_mixed + ("mixed" in said)
    assert min(n_claims, n_mixed) > 100


def test_loose_timing_passes_no_check():
    results = random_tests(np.random.default_rng(0))
    results.about["timing_warning"] = "Loose."

    assert wording.evoked_checks(results, "Fp1") == []


def test_no_classifier_clearly_beats_chance_with_an_interval_that_holds_it():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(400):
        accuracies = rng.normal(rng.uniform(0.5, 0.62), 0.08, (2, 8))
        rows = judged((_summary(each, 0.5, 80) for each in accuracies), "benjamini-hochberg")
        results = results_of(classifiers=rows)
        backed = [r for r in rows if r["significant"] and int(f"{100 * r['lower']:.0f}") > 50]

        assert wording.classifier_answer(results).startswith(f"{len(backed) or 'None'} of ")
        outcomes |= {outcome_of(row) for row in results.rows("classifiers")}
    assert outcomes == set(Outcome) - {Outcome.UNTESTED}


@pytest.mark.parametrize(
    ("p_value", "clear", "said"),
    [(0.001, True, "a clear change"), (0.02, False, "the 14 tests"), (0.4, False, "may not hold")],
)
def test_power_says_why_an_interval_away_from_zero_is_not_enough(p_value, clear, said):
    row = {"channel": "O1", "band": "alpha", "label": "b", "change_percent": -0.3, "n_tests": 14}
    test = {"p_value": p_value, "p_corrected": 14 * p_value, "significant": clear}
    row |= {"n": 9, "n_lower": 7}

    [answer] = wording.power_answers(results_of(power_group=[row | test]), "O1", "alpha")

    assert said in answer and "under 1% lower" in answer and "lower for 7 of 9" in answer
    risen = results_of(power_group=[row | test | {"change_percent": 40, "n_lower": 1}])
    assert "higher for 8 of 9" in wording.power_answers(risen, "O1", "alpha")[0]


@pytest.mark.parametrize(
    ("significant", "auc", "n_windows", "said"),
    [
        (True, 0.8, 2, "A response to the target was found"),
        (True, 0.6, 0, "in no one window"),
        (False, 0.55, 2, "mixed"),
        (True, 0.49, 0, "mixed"),
        (False, 0.5, 0, "No response was found"),
    ],
)
def test_the_command_weighs_the_detector_against_the_windows(significant, auc, n_windows, said):
    summary = {"significant": significant, "auc": auc, "differences": [{}] * n_windows}

    assert wording.oddball_answer(summary).count(said) == 1
