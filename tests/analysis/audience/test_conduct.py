import numpy as np
import pytest

from analysis.audience.conduct import conduct_series, quiz_series
from analysis.audience.lanes import build_lanes, stacked
from analysis.recordings import actions as acts
from analysis.recordings.actions import Action
from analysis.recordings.timeline import Play, Timeline
from analysis.recordings.viewing import Viewing


def seconds(values, equal_to=1):
    return np.flatnonzero(values == equal_to).tolist()


def test_a_log_becomes_what_was_skipped_replayed_and_left():
    plays = [Play(0, 0, 10), Play(10, 20, 30), Play(20, 25, 40)]
    actions = [Action(5.2, acts.PAUSED), Action(30, acts.LOST), Action(33.4, acts.ELSEWHERE)]
    own = conduct_series(plays, actions, 60)
    assert seconds(own["watching"]) == list(range(40))
    assert seconds(own["skipped"]) == list(range(10, 20))
    assert seconds(own["replayed"]) == list(range(25, 30))
    assert seconds(own["paused"]) == [2, 3, 4, 5, 6]
    assert seconds(own["lost"]) == list(range(22, 30))
    assert np.flatnonzero(np.isfinite(own["wandering"])).tolist() == [32]
    assert np.isnan(own["skipped"][40:]).all() and np.isnan(own["paused"][10:20]).all()


def test_a_jump_to_the_end_is_a_skip_and_not_leaving():
    own = conduct_series([], [Action(60, acts.ENDED)], 60)
    assert own.keys() == {"watching", "skipped"}
    assert own["watching"].all() and own["skipped"].all()


def test_what_was_not_logged_is_in_no_lane():
    assert conduct_series(None, None, 60) == {}
    assert conduct_series([Play(0, 0, 60)], None, 60).keys() == {"watching", "skipped", "replayed"}


def test_a_lane_in_which_nobody_acted_says_so_and_keeps_a_band():
    viewers = [conduct_series([Play(0, 0, 60)], [], 60)] * 10
    skipped = {lane.key: lane for lane in build_lanes(stacked(viewers))}["skipped"]
    assert skipped.never == "Nobody skipped."
    assert skipped.lines["Skipped"].upper == pytest.approx([0.2775] * 60, abs=1e-3)


def test_a_quiz_lies_on_the_parts_that_it_asks_about():
    right, wrong, unasked = np.array([[1.0, 0], [0, np.nan], [1, 1]])
    values = quiz_series([(2, 6, right), (4, 8, wrong), (0, 10, unasked)], (2, 10))
    assert np.array_equal(values[0, 1:9], [np.nan, 1, 1, 0.5, 0.5, 0, 0, np.nan], equal_nan=True)
    assert seconds(values[1], 0) == [2, 3, 4, 5]


def test_the_seconds_after_a_probe_are_left_out_whatever_the_answer():
    timeline = Timeline(60, (Play(0, 0, 20), Play(23, 20, 40), Play(50, 40, 60)))
    for answer in acts.PROBES:
        asked = Viewing(None, timeline, actions=(Action(20, answer), Action(40, acts.PAUSED)))
        centres_s = asked.undisturbed().timeline.second_centres_s()
        assert np.flatnonzero(np.isnan(centres_s)).tolist() == [20, 21, 22, 23, 24]
        assert centres_s[25] == 28.5
