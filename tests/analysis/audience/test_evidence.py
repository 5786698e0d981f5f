from dataclasses import replace

import numpy as np
import pytest

from analysis.audience.conduct import conduct_series
from analysis.audience.evidence import words
from analysis.audience.evidence.answer import answer
from analysis.audience.evidence.probe_check import check_score
from analysis.audience.evidence.weighing import is_weak, weigh
from analysis.audience.findings import conclude
from analysis.audience.lanes import lane_data, stacked
from analysis.recordings import actions as acts
from analysis.recordings.actions import Action
from analysis.recordings.retention import Retention, read_retention
from analysis.recordings.simulated_viewers import Planted
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Play, Span
from tests.shared_data import DATA, needs_data
from tests.support import no_device

SECONDS = no_device.DURATION_S
WHOLE = [Play(0, 0, SECONDS)]
DIP = np.where((np.arange(SECONDS) >= 60) & (np.arange(SECONDS) < 90), 0.2, 0.65)


def weighed(viewers, scores=None, retention=None, **further):
    series = stacked([conduct_series(*each, SECONDS) for each in viewers]) | further
    scores = np.full((len(viewers), SECONDS), np.nan) if scores is None else scores
    moments, trust = conclude(scores)
    found = weigh(moments, trust, scores, lane_data(series), retention)
    return found, " ".join(answer(found, trust))


def spans(found, lane):
    return [(each.start_s, each.end_s) for each in found.findings if each.lane == lane]


def verdicts(moment):
    return {each.lane: each.verdict for each in moment.evidence}


def some_skip(n_skipping=9, n_lost=5):
    skipping = [Play(0, 0, 60), Play(60, 90, SECONDS)]
    lost = [[Action(70 + number, acts.LOST)] for number in range(n_lost)]
    watching = [(WHOLE, said) for said in lost + [[]] * (30 - n_skipping - n_lost)]
    return [(skipping, [])] * n_skipping + watching


@pytest.mark.parametrize("seed", range(3))
def test_planted_skipping_and_wandering_are_found(seed):
    found, headline = weighed(no_device.viewers(seed=seed))
    assert spans(found, "skipped") == [pytest.approx((60, 90), abs=4)]
    assert spans(found, "wandering") == [pytest.approx((130, 180), abs=20)]
    assert "ttention" not in headline


@pytest.mark.slow
def test_at_most_one_audience_in_twenty_shows_anything_with_nothing_planted():
    audiences = (no_device.viewers(Planted(), seed=seed) for seed in range(60))
    assert sum(bool(weighed(each)[0].findings) for each in audiences) <= 3


def test_a_large_audience_makes_no_finding_of_a_slight_unevenness():
    found, headline = weighed(no_device.viewers(Planted(), n_viewers=600))
    assert not found.findings
    assert headline.startswith("Nothing stands out in any lane.")


def test_a_stretch_that_all_skip_makes_no_finding_of_the_rest():
    half = Planted(skipping=Span(5, 150), share=1)
    lanes = {each.lane for each in weighed(no_device.viewers(half, 60))[0].findings}
    assert lanes == {"skipped"}


def test_one_viewer_who_presses_again_and_again_is_no_finding():
    eager = (WHOLE, [Action(100 + press / 10, acts.LOST) for press in range(50)])
    assert not weighed([eager] * 2 + [(WHOLE, [])] * 28)[0].findings


def test_leaving_is_a_finding_in_the_middle_and_not_at_the_start():
    def leaving_at(first_s):
        left = [([Play(0, 0, first_s + number)], []) for number in range(10)]
        return weighed(left + [(WHOLE, [])] * 20)

    assert not leaving_at(3)[0].findings
    found, headline = leaving_at(120)
    assert spans(found, "watching") == [pytest.approx((120, 130), abs=5)]
    assert "of 30 stopped watching" in headline


def test_the_worst_outcomes_are_said_plainly():
    gone = [([Play(0, 0, 100 + number / 2)], []) for number in range(30)]
    assert "of 30 stopped watching. 30 of 30 had left by 2:00." in weighed(gone)[1]
    ends = [([Play(0, 0, 10), Play(10, SECONDS - 10, SECONDS)], [])] * 30
    assert "30 of 30 skipped most of the video." in weighed(ends)[1]
    nothing = [([], [Action(SECONDS, acts.ENDED)])] * 20
    assert weighed(nothing)[1].startswith("20 of 20 skipped most of the video.")
    for after in (0, 0.4):
        cliff = Retention(np.linspace(0, SECONDS, 100), np.repeat([1, after], 50))
        assert spans(weighed([], retention=cliff)[0], "retention")


def test_habits_that_point_to_no_place_are_no_finding():
    times_s = np.linspace(20, SECONDS - 20, 12)
    habits = {
        "volume": [(WHOLE, [Action(2, acts.PAUSED)])] * 12,
        "end": [([Play(0, 0, t), Play(t, SECONDS - 1, SECONDS)], []) for t in times_s],
        "restart": [([Play(0, 0, t), Play(t, 0, SECONDS)], []) for t in times_s],
    }
    assert not [
        name for name, own in habits.items() if weighed(own + [(WHOLE, [])] * 18)[0].findings
    ]


def test_a_dip_says_which_lanes_bear_it_out():
    heart = np.full((30, SECONDS), np.nan)
    heart[:3] = np.random.default_rng(0).normal(70, 3, (3, SECONDS))
    found, headline = weighed(some_skip(), simulate_scores(DIP, 30, seed=0), heart=heart)
    (dip,) = (each for each in found.listed if words.tone(each) == "dip")
    assert words.sentence(dip).startswith("Attention dipped, 9 of 30 skipped, and 5 ")
    assert words.sentence(dip).endswith(" pressed I'm lost.") and words.sentence(dip) in headline
    assert verdicts(dip) == {
        "watching": "unchanged", "skipped": "supports", "replayed": "unchanged",
        "paused": "unchanged", "hidden": "unchanged", "lost": "supports",
        "heart": "too_little_data",
    }  # fmt: skip
    assert replace(dip, evidence=()) in conclude(simulate_scores(DIP, 30, seed=0))[0]


def test_skipping_in_a_peak_disagrees_and_leads_the_answer():
    found, headline = weighed(some_skip(n_lost=0), simulate_scores(0.9 - DIP, 30, seed=0))
    peak, skipping = sorted(found.listed, key=lambda moment: moment.lane)
    assert verdicts(peak)["skipped"] == verdicts(skipping)["attention"] == "disagrees"
    assert headline.startswith("From 1:00 to 1:30, 9 of 30 skipped, but attention rose.")


def test_a_barely_clear_dip_does_not_lead_once_other_lanes_are_searched():
    scores = simulate_scores(DIP, 30, seed=0)
    moments, trust = conclude(scores)
    (dip,) = (each for each in moments if each.kind == "dip")
    barely, skips = [replace(dip, p_value=0.04)], [conduct_series(*v, SECONDS) for v in some_skip()]
    assert not is_weak(weigh(barely, trust, scores, []).moments[0])
    found = weigh(barely, trust, scores, lane_data(stacked(skips)))
    assert is_weak(found.moments[0]) and found.moments[0].p_value == 0.04
    assert answer(found, trust)[0].startswith("From 1:00 to 1:30, 9 of 30 skipped")


def test_a_heart_reaction_has_no_direction_and_the_onset_is_none():
    rates = np.random.default_rng(0).normal(70, 3, (30, SECONDS))
    rates[:, :6] += 5
    found, _ = weighed([(None, None)] * 30, heart=rates)
    assert not found.findings and found.lanes[0].p_value > 0.05
    rates[:, 100:108] -= 8
    found, headline = weighed([(None, None)] * 30, heart=rates)
    assert spans(found, "heart") == [pytest.approx((100, 108), abs=2)]
    assert found.lanes[0].p_value < 0.05 and words.tone(found.findings[0]) == "reaction"
    assert "heart rates fell together" in headline and "ttention" not in headline


def test_the_order_of_viewers_changes_nothing():
    viewers = no_device.viewers()
    ours, theirs = (weighed(each)[0].findings for each in (viewers, viewers[::-1]))
    assert [(m.start_s, m.p_value) for m in ours] == [(m.start_s, m.p_value) for m in theirs]


def test_imported_retention_is_tested_against_its_own_fall(tmp_path):
    def imported(drop_at):
        data = no_device.write_retention(tmp_path / "All.csv", drop_at).read_bytes()
        return weighed([], retention=read_retention(data, "All.csv", SECONDS))

    assert imported(None)[1].startswith("No drop in the imported retention")
    found, headline = imported(50)
    assert spans(found, "retention") == [pytest.approx((120, 124), abs=4)]
    assert "imported retention fell steeply" in headline


@needs_data
@pytest.mark.parametrize("name", "abcf")
def test_real_retention_has_no_finding_at_its_start_or_end_screen(name):
    retention = read_retention((DATA / "retention" / f"{name}.csv").read_bytes(), name, SECONDS)
    found, _ = weighed([], retention=retention)
    assert [each.lane for each in found.lanes] == ["retention"]
    assert not [m for m in found.findings if m.start_s < 12 or m.end_s > SECONDS - 12]


def probed(seed, follows, n_viewers=24):
    """Those who say elsewhere most also score lowest, which must not count."""
    rng = np.random.default_rng(seed)
    proneness = np.linspace(0.2, 0.8, n_viewers)[:, None]
    elsewhere = rng.random((n_viewers, 8)) < proneness
    levels = 1 - proneness + rng.normal(0, 0.1, elsewhere.shape) - follows * elsewhere
    answers = np.full((n_viewers, 240), np.nan)
    answers[:, 29::30] = elsewhere
    return np.repeat(levels, 30, axis=1), answers


def test_the_probe_check_is_within_people_and_looks_only_back():
    told = check_score(*probed(0, 0.15))
    assert told.verdict == "told" and told.lower < told.auc < told.upper
    assert not words.check_notes(told)
    assert sum(check_score(*probed(seed, 0)).verdict == "told" for seed in range(100)) <= 5
    scores, answers = probed(0, 0.15)
    later = check_score(np.roll(scores, 30, axis=1), answers)
    assert later.verdict != "told"
    assert "did not clearly tell" in words.check_notes(check_score(*probed(0, 0)))[0]


def test_the_probe_check_needs_enough_viewers_with_both():
    scores, answers = probed(0, 0.15, n_viewers=5)
    assert check_score(scores, answers).auc is None
    assert check_score(scores, answers, fewest=6) is None
    assert check_score(scores * np.nan, answers) is None
