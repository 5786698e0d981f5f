import numpy as np
import pytest

from analysis.audience.moments import find_changes
from analysis.audience.report import render_report
from analysis.audience.summary import summarise_video
from analysis.recordings.simulation import simulate_scores
from benchmarks import moments as benchmark

pytestmark = pytest.mark.filterwarnings("error")

TIMES_S = np.arange(180.0)
FALL = 0.7 - 0.4 * TIMES_S / 180
SETTLING = 0.4 + 0.35 * np.exp(-TIMES_S / 10)


def block(start_s, end_s, height):
    return height * ((start_s <= TIMES_S) & (end_s > TIMES_S))


def changes(truth, n_viewers=24):
    return find_changes(simulate_scores(truth, n_viewers, seed=0))


@pytest.mark.parametrize(
    ("truth", "kinds", "sizes"),
    [
        (FALL, ["trend"], [-0.4]),
        (1 / (1 + np.exp(6 - TIMES_S / 15)), ["trend"], [0.9]),
        (SETTLING, ["settling"], [-0.33]),
        (SETTLING - 0.1 + TIMES_S / 600, ["settling", "trend"], [-0.28, 0.25]),
        (0.35 + 0.3 * (TIMES_S / 90 - 1) ** 2, ["trend", "trend"], [-0.3, 0.3]),
    ],
    ids=["line", "saturating", "settling", "both", "bowl"],
)
def test_a_drift_is_reported_as_such_and_makes_no_moment(truth, kinds, sizes):
    found = changes(truth, 60)
    assert found.moments == []
    assert [each.kind for each in found.drifts] == kinds
    assert [each.change for each in found.drifts] == pytest.approx(sizes, abs=0.06)


@pytest.mark.slow
def test_drifts_of_every_size_rarely_show_a_moment():
    simulate = benchmark.drifting(benchmark.settling(10), 12, 90, squashed=True)
    false_share, reported = benchmark.drift_rates(simulate, 40)
    assert false_share <= 0.05 and reported > 0.3


@pytest.mark.parametrize("ground", [FALL, SETTLING])
def test_a_dip_on_a_drift_is_measured_from_the_drift(ground):
    found = changes(ground + block(120, 135, -0.2))
    [dip] = found.moments
    assert (dip.start_s, dip.end_s) == pytest.approx((120, 135), abs=1)
    assert dip.effect == pytest.approx(-0.2, abs=0.04) and dip.on_drift and found.drifts


@pytest.mark.parametrize("span", [(0, 15), (5, 20), (160, 175), (165, 180), (120, 180)])
def test_an_abrupt_change_near_an_end_is_a_moment_and_no_drift(span):
    found = changes(0.6 + block(*span, -0.25))
    [dip] = (moment for moment in found.moments if moment.kind == "dip")
    assert (dip.start_s, dip.end_s) == pytest.approx(span, abs=1)
    assert not found.drifts and not dip.on_drift


def test_a_smooth_swell_is_a_moment_and_no_drift():
    found = changes(0.4 + 0.3 * np.exp(-0.5 * ((TIMES_S - 50) / 10) ** 2))
    [peak] = (moment for moment in found.moments if moment.kind == "peak")
    assert peak.start_s < 45 < 55 < peak.end_s and not found.drifts


def test_the_drift_of_two_viewers_is_not_the_audiences():
    scores = simulate_scores(np.full(180, 0.5), 10, seed=0, noise=0.03)
    scores[:2] = 1 - TIMES_S / 180
    found = find_changes(scores)
    assert np.ptp(found.drift_curve) > 0.1
    assert (found.moments, found.drifts) == ([], [])


def test_a_report_credits_a_reliable_curve_to_its_drift():
    video = summarise_video("Lesson", simulate_scores(FALL, 24, seed=0))
    assert video.trust.reliability > 0.9 and video.trust.reliability_beyond_drift < 0.2
    assert video.trust.more_viewers is None
    report = render_report("Lesson", [video])
    assert video.headline.startswith("The score slowly fell by about")
    assert "Slow trend from 0:00 to 3:00" in report and "Viewers who tire" in report
    assert "Nothing stands out" not in report and "The curve is reliable" not in report


def test_a_dip_on_a_drift_is_not_called_the_lowest_point():
    video = summarise_video("Lesson", simulate_scores(FALL + block(20, 40, -0.2), 24, seed=0))
    report = render_report("Lesson", [video])
    assert video.headline.startswith("Attention dipped most from 0:20 to 0:40.")
    assert "points below the level around it" in report and "lowest" not in report
