"""An evaluation's verdict follows from the figures as they are printed."""

import numpy as np
import pytest

from analysis.evaluation.figures import FIGURES, mean_figures
from analysis.evaluation.metrics import p_above
from analysis.evaluation.wording import in_todays_words, p_text, verdict


def report_of(rng):
    """Few viewers near chance, where the test and the intervals part most often."""
    n_viewers, n_classes = rng.integers(1, 12), rng.choice([2, 2, 3])
    gains = rng.normal(rng.uniform(-0.1, 0.3), rng.uniform(0.01, 0.15), n_viewers)
    guesses = (0.5, 1 / n_classes, 1 / n_classes)
    columns = [guess + gains + rng.normal(0, 0.04, n_viewers) for guess in guesses]
    rows = [dict(zip(FIGURES, row, strict=True)) for row in np.clip(columns, 0, 1).T]
    over_viewers = p_above(np.array([row["auc"] for row in rows]), 0.5)
    return mean_figures(rows) | {
        "method": "gf",
        "classes": ["low", "high", "rest"][:n_classes],
        "chance": 1 / n_classes,
        "p_value": max(over_viewers or 0, rng.choice([0.001, 0.001, 0.0497, 0.3])),
    }


def printed_checks(report):
    guesses = {name: 0.5 if name == "auc" else report["chance"] for name in FIGURES}
    above = [
        bool(each) and float(f"{each[0]:.3f}") > float(f"{guesses[name]:.3f}")
        for name, each in report["intervals"].items()
    ]
    return [float(p_text(report["p_value"]).split()[-1]) < 0.05, *above]


def test_better_than_chance_is_said_exactly_when_every_printed_figure_agrees():
    rng, kinds = np.random.default_rng(0), set()
    for report in (report_of(rng) for _ in range(1500)):
        said, checks = verdict(report), printed_checks(report)
        assert ("better than chance" in said) == all(checks), report
        if report["intervals"]["auc"] and "against the labels" not in said:
            assert ("mixed" in said) == (any(checks) and not all(checks)), report
        kinds.add(said.split("%. ")[1][:26])
    assert len(kinds) == 6


@pytest.mark.parametrize(
    ("auc", "accuracy", "said"),
    [
        ([0.48, 0.8], [0.55, 0.7], "its AUC may be no higher"),
        ([0.6, 0.8], [0.5004, 0.7], "its balanced accuracy may be no higher"),
        ([0.2, 0.4], [0.3, 0.45], "not swapped"),
        (None, None, "too little data"),
    ],
)
def test_a_small_p_alone_is_not_enough(auc, accuracy, said):
    report = {"method": "gf", "classes": ["low", "high"], "balanced_accuracy": 0.6, "chance": 0.5}
    intervals = {"auc": auc, "balanced_accuracy": accuracy}

    assert said in verdict(report | {"p_value": 0.03, "intervals": intervals})


def test_stored_text_is_shown_in_todays_words_but_files_keep_their_names():
    stored = "Participants' sessions in sessions.csv; no participant's obsession"

    assert in_todays_words(stored) == "Viewers' viewings in sessions.csv; no viewer's obsession"
