import numpy as np
import pytest

from analysis.audience.moments import can_find_moments, find_moments
from analysis.recordings.simulation import simulate_scores
from benchmarks import moments as benchmark

pytestmark = pytest.mark.filterwarnings("error")


def audience(blocks, *, n_viewers=24, n_seconds=120, ground=0.3, seed=0):
    truth = np.full(n_seconds, ground)
    for start_s, end_s, score in blocks:
        truth[start_s:end_s] = score
    return simulate_scores(truth, n_viewers, seed=seed)


def spans(scores, kind="peak"):
    return [(m.start_s, m.end_s) for m in find_moments(scores) if m.kind == kind]


@pytest.mark.parametrize(
    "simulate", [benchmark.steady(12, 120, 8), benchmark.ragged], ids=["complete", "ragged"]
)
@pytest.mark.slow
def test_audiences_that_share_nothing_rarely_show_a_moment(simulate):
    false_share, coverage = benchmark.null_rates(simulate)
    assert false_share <= 0.05
    assert 0.92 <= coverage <= 0.98


@pytest.mark.parametrize(
    "blocks",
    [
        [(30, 50), (80, 100)],
        [(0, 45), (75, 120)],
        [(55, 63)],
        [(10, 22), (30, 42), (100, 120)],
        [(15, 110)],
    ],
)
def test_blocks_are_found_whatever_their_share(blocks):
    found = spans(audience([(*block, 0.7) for block in blocks]))
    np.testing.assert_allclose(found, blocks, atol=1)


def test_a_brief_dip_does_not_make_peaks_of_all_the_rest():
    moments = find_moments(audience([(50, 62, 0.3)], ground=0.7, n_seconds=240, n_viewers=200))
    assert [(m.kind, m.start_s, m.end_s) for m in moments] == [("dip", 50, 62)]


def test_a_ripple_is_no_moment_however_many_share_it():
    assert find_moments(audience([(50, 60, 0.52)], ground=0.5, n_viewers=3000)) == []


def test_a_weak_tail_does_not_stretch_an_edge():
    scores = audience([(40, 60, 0.8), (60, 100, 0.42)], n_seconds=300, n_viewers=60)
    assert spans(scores) == [(40, 60)]


def test_a_sag_does_not_split_a_block():
    assert spans(audience([(20, 120, 0.8), (60, 68, 0.66)], ground=0.2)) == [(20, 120)]


def test_flat_ground_joins_neither_a_peak_nor_a_dip():
    moments = find_moments(audience([(20, 40, 0.75), (70, 90, 0.25)], ground=0.5))
    assert [(m.kind, m.start_s, m.end_s) for m in moments] == [("peak", 20, 40), ("dip", 70, 90)]
    assert [m.effect for m in moments] == pytest.approx([0.25, -0.25], abs=0.04)
    assert all(m.n_agree >= 22 and m.n_viewers == 24 and not m.warnings for m in moments)


def test_the_order_of_viewers_changes_nothing():
    scores = audience([(30, 50, 0.42)])
    assert find_moments(scores) == find_moments(scores[::-1]) != []


def test_one_extreme_viewer_makes_no_moment():
    scores = audience([], n_viewers=8)
    scores[0] = np.repeat([0, 1, 0], 40)
    assert find_moments(scores) == []


def test_high_scorers_who_leave_make_no_dip():
    scores = audience([])
    scores[:12] += 0.3
    scores[:12, 60:] = np.nan
    assert find_moments(scores) == []


@pytest.mark.parametrize(
    "scores",
    [
        audience([(30, 50, 0.9)], n_viewers=5),
        np.empty((0, 50)),
        np.full((9, 50), np.nan),
        np.ones((9, 3)),
    ],
)
def test_too_little_to_tell(scores):
    assert not can_find_moments(scores)
    assert find_moments(scores) == []


def test_constant_traces_have_no_moment():
    assert find_moments(np.linspace(0, 1, 9)[:, None] * np.ones(60)) == []


def test_a_moment_stops_where_the_audience_does():
    scores = audience([(80, 120, 0.7)])
    scores[2:, 100:] = np.nan
    assert spans(scores) == [(80, 100)]


def test_muscle_and_lost_signal_are_warned_of_where_they_occur():
    scores = audience([(30, 50, 0.7), (80, 100, 0.7)])
    scores[:10, 80:100] = np.nan
    muscle = np.zeros_like(scores)
    muscle[:8, 30:50] = 1
    first, second = (m for m in find_moments(scores, muscle=muscle) if m.kind == "peak")
    assert ["Muscle" in warning for warning in first.warnings] == [True]
    assert ["42% of" in warning for warning in second.warnings] == [True]
    assert second.n_viewers == 14
