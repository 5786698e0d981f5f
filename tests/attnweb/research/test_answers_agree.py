"""The comparison and the ranking say only what the figures beside them show."""

from types import SimpleNamespace

import numpy as np
import pytest

from attnweb.research.bench import comparing
from attnweb.research.bench.templatetags.bench import signed
from attnweb.research.bench.wording import TITLES, comparison_verdict
from attnweb.research.events.columns import _p_text
from attnweb.research.explore.wording import gamma_answer, ranking_answer


def run_of(**aucs):
    rows = [{"participant": code, "auc": auc} for code, auc in aucs.items()]
    return SimpleNamespace(figures={"participants": rows})


def test_two_runs_are_shown_over_the_viewers_that_their_difference_is_of():
    """Over everyone the second looks better, though it is worse for each viewer in both."""
    first, second = run_of(a=0.8, b=0.7, c=0.3, d=0.5), run_of(a=0.7, b=0.6, d=None)

    means = comparing.shared_means(first, second, "auc")

    assert means == pytest.approx({"first": 0.75, "second": 0.65})
    assert comparing.shared_means(first, run_of(z=0.9), "auc") == {}


def test_a_comparison_names_every_printed_interval_that_leaves_out_zero():
    rng, n_split = np.random.default_rng(0), 0
    for _ in range(300):
        scale = rng.choice([0.001, 0.05])
        gains = {name: scale * rng.normal(rng.normal(), 1, (6, 1)) for name in TITLES}
        rows = [{"figure": n} | comparing._paired(g * [0, 1]) for n, g in gains.items()]
        edges = [[float(signed(r[e]).replace("−", "-")) for e in ("lower", "upper")] for r in rows]

        said = comparison_verdict(rows, "one", "two")

        assert ("higher" in said) == any(lower > 0 for lower, _ in edges)
        assert ("lower" in said) == any(upper < 0 for _, upper in edges)
        n_split += " but a " in said
    assert n_split > 5


def accuracy_of(with_gamma, lower, p_value):
    figures = {"balanced_accuracy": with_gamma, "intervals": {"balanced_accuracy": [lower, 0.9]}}
    return {"with_gamma": figures, "without_gamma": {"balanced_accuracy": 0.6}, "p_value": p_value}


@pytest.mark.parametrize(
    ("accuracy", "said"),
    [
        (accuracy_of(0.7, 0.6, 0.01), "scored better with gamma (p = 0.01)"),
        (accuracy_of(0.7, 0.6, 0.0497), "does not clearly raise the accuracy (p = 0.05)"),
        (accuracy_of(0.603, 0.55, 0.01), "less than one point"),
        (accuracy_of(0.7, 0.503, 0.01), "cannot be judged"),
    ],
)
def test_gamma_is_blamed_only_for_a_gain_that_shows(accuracy, said):
    assert said in gamma_answer(accuracy)


def test_a_leading_band_is_named_with_its_ties_and_its_doubt():
    def answer(shares, lower):
        names = ("theta", "alpha", "beta", "gamma")
        bands = [{"band": n, "share": share} for n, share in zip(names, shares, strict=True)]
        return ranking_answer({"bands": bands, "accuracy": accuracy_of(0.7, lower, 0.5)})

    assert answer([0.401, 0.399, 0.1, 0.1], 0.6).startswith("Theta and alpha features")
    assert "may be chance" not in answer([0.7, 0.1, 0.1, 0.1], 0.6)
    assert "may be chance" in answer([0.7, 0.1, 0.1, 0.1], 0.45)
    assert answer([0.25] * 4, 0.6) == "No band ranks above the others."


def test_a_p_that_fails_is_never_printed_as_one_that_passes():
    assert [_p_text(p) for p in (0.05, 0.0502, 0.2)] == ["0.050", "0.051", "0.200"]
