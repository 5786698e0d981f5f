import math

import numpy as np
import pytest
from scipy import stats

from analysis.audience.comparison import Audience, compare, rank_videos
from analysis.audience.segments import segment_means
from analysis.audience.trust import assess_trust
from analysis.audience.wording import describe_difference, describe_trust
from analysis.errors import InputError
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Segment

pytestmark = pytest.mark.filterwarnings("error")
WAVE = 0.5 + 0.08 * np.sin(np.arange(1200) / 10)


def audience(name, people, truth, seed, segments=()):
    scores = simulate_scores(truth, len(people), seed=seed)
    return Audience(name, [f"p{person}" for person in people], scores, segments)


def assert_matches(difference, test):
    assert difference.p_value == pytest.approx(test.pvalue)
    assert (difference.lower, difference.upper) == pytest.approx(test.confidence_interval())


def test_different_people_get_welchs_test():
    a, b = audience("A", range(8), WAVE[:40], 0), audience("B", range(8, 20), WAVE[:40], 1)
    found = compare(a, b)
    assert_matches(
        found.overall, stats.ttest_ind(b.scores.mean(1), a.scores.mean(1), equal_var=False)
    )
    each_second = stats.ttest_ind(b.scores, a.scores, equal_var=False).confidence_interval()
    assert found.curve.lower == pytest.approx(each_second.low)


def test_the_same_people_are_paired_by_name():
    a, b = audience("A", range(8), WAVE[:40], 0), audience("B", range(7, -1, -1), WAVE[:40], 1)
    overall = compare(a, b).overall
    assert_matches(overall, stats.ttest_rel(b.scores.mean(1)[::-1], a.scores.mean(1)))
    assert overall.n_paired == 8


def test_partly_shared_audiences_have_honest_intervals():
    # Each second is a separate experiment, in which six people's levels carry over.
    rng = np.random.default_rng(0)
    levels = rng.normal(0.5, 0.1, (14, 4000))
    a, b = (
        Audience("", [str(p) for p in people], levels[people] + rng.normal(0, 0.04, (10, 4000)))
        for people in (range(10), range(4, 14))
    )
    curve = compare(a, b).curve
    assert 0.93 < np.mean((curve.lower < 0) & (curve.upper > 0)) < 0.98


def test_versions_are_compared_by_segments_of_the_same_name():
    old_parts = [Segment(0, 30, "Intro"), Segment(30, 60, "Demo"), Segment(0, 5, "Cut")]
    new_parts = [Segment(0, 20, " demo"), Segment(20, 50, "Intro")]
    old = audience("Old", range(15), np.repeat([0.5, 0.3], 30), 0, old_parts)
    new = audience("New", range(15, 30), np.repeat([0.7, 0.5], [20, 30]), 1, new_parts)
    found = compare(old, new)
    assert {name: each.clear for name, each in found.segments.items()} == {
        "Intro": False,
        "Demo": True,
    }
    plain = stats.ttest_ind(new.scores[:, :20].mean(1), old.scores[:, 30:].mean(1), equal_var=False)
    assert found.segments["Demo"].p_value / plain.pvalue == pytest.approx(2)
    assert len(found.curve.mean) == 50
    assert describe_difference(found.overall, "Old", "New").startswith(
        "“New” scored higher than “Old”"
    )


@pytest.mark.parametrize("n", [0, 1])
def test_a_tiny_group_gives_no_verdict(n):
    few = Audience("Few", ["x"] * n, np.full((n, 40), 0.9))
    overall = compare(few, audience("B", range(9), WAVE[:40], 0)).overall
    assert math.isnan(overall.lower) and not overall.clear
    assert "too little" in describe_difference(overall, "Few", "B")


def test_a_person_cannot_count_twice():
    with pytest.raises(InputError, match="one row"):
        Audience("A", ["p", "p"], np.zeros((2, 5)))


def test_ranking_says_which_gaps_are_clear():
    videos = [Audience("Empty", [], np.empty((0, 60)))] + [
        audience(name, range(12), np.full(60, level), seed)
        for seed, (name, level) in enumerate([("Low", 0.3), ("High", 0.7), ("Also low", 0.3)])
    ]
    ranking = rank_videos(videos)
    assert (ranking[0].name, ranking[0].index, ranking[-1].name) == ("High", 2, "Empty")
    assert [row.clearly_above_next for row in ranking] == [True, False, False, False]


def test_segment_means_count_viewers_who_saw_most_of_it():
    scores = np.array([[0.2, 0.4, 0.3, 1], [0.5, 0.5, 0.5, 0], [0.9, np.nan, np.nan, 1]])
    parts = [Segment(0, 3), Segment(0.1, 0.3), Segment(10, 20)]
    whole, brief, beyond = (row.estimate for row in segment_means(scores, parts))
    assert (whole.mean, whole.n) == (pytest.approx(0.4), 2)
    assert (brief.mean, brief.n) == (pytest.approx(1.6 / 3), 3)
    assert beyond.n == 0 and math.isnan(beyond.mean)


def test_reliability_predicts_agreement_with_another_audience():
    first, second = (simulate_scores(WAVE, 7, seed=seed) for seed in (0, 1))
    trust = assess_trust(first, calibration_aucs=[0.6, None, 0.8])
    assert trust.reliability == pytest.approx(
        np.corrcoef(first.mean(0), second.mean(0))[0, 1], abs=0.1
    )
    assert (trust.calibration_auc, trust.n_calibrated) == (pytest.approx(0.7), 2)
    assert f"About {trust.more_viewers} more viewers" in describe_trust(trust)
    larger = assess_trust(simulate_scores(WAVE, trust.viewers_needed, seed=2))
    assert larger.reliability == pytest.approx(0.8, abs=0.07)
    assert assess_trust(first[::-1]).reliability == trust.reliability


def test_no_forecast_without_a_shared_curve():
    assert assess_trust(simulate_scores(np.full(1200, 0.5), 12, seed=0)).viewers_needed is None
    assert assess_trust(simulate_scores(WAVE, 3, seed=0)).reliability is None
    assert assess_trust(np.full((8, 60), 0.5)).reliability is None
    assert assess_trust(np.empty((0, 60))).n_viewers == 0
