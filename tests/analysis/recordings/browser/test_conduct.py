from random import Random

import numpy as np
import pytest

from analysis.recordings.actions import Action, times_shown
from analysis.recordings.browser.chunk import parse_chunk
from analysis.recordings.browser.conduct import find_actions
from analysis.recordings.browser.playback import find_markers, find_plays
from analysis.recordings.browser.probes import draw_probes
from analysis.recordings.browser.runs import join_runs
from tests.support.live import chunks_of, played


def runs_of(events):
    return join_runs(map(parse_chunk, chunks_of(None, events)))


@pytest.mark.parametrize(
    ("stop", "after", "kinds"),
    [
        ("pause", [], ["paused"]),
        ("pause", [[5500, "play", 5]], ["paused"]),
        ("pause", [[9000, "seek", 1]], ["paused"]),
        ("pause", [[5100, "seek", 20]], []),
        ("pause", [[5100, "hidden", 5]], ["hidden"]),
        ("hidden", [[9000, "left", 5]], ["hidden"]),
        ("hidden", [[5010, "left", 5]], []),
        ("seek", [[5100, "ended", 5]], ["ended"]),
        *((cause, [], []) for cause in ("asked", "silent", "stall", "left")),
    ],
)
def test_only_the_viewers_own_stops_are_actions(stop, after, kinds):
    actions = find_actions(runs_of(played(0, 0, 5, stop) + after))

    assert actions == [Action(5, kind) for kind in kinds]


@pytest.mark.parametrize(
    "events",
    [
        [*played(0, 0, 2, "tick"), [3800, "tick", 2], *played(4, 4, 8)[1:]],
        [[0, "seek", 0], [1800, "play", 0], *played(2, 2, 8)[1:]],
        [[0, "seek", 0], *played(1.8, 1.8, 8)],
    ],
    ids=["an old position", "an old start", "a late start"],
)
def test_a_busy_page_is_not_taken_for_a_skip(events):
    plays = find_plays(runs_of(events))

    assert times_shown(plays, 8).tolist() == [1] * 8
    assert [play.offset_s for play in plays] == pytest.approx([0] * len(plays), abs=0.01)


def test_answers_and_comments_find_their_question_and_make_no_marker():
    events = [
        [1000, "probe", 12], [2000, "probe", 40], [3000, "answer", "elsewhere"],
        [4000, "lost", 41], [5000, "lost", 42],
        [6000, "comment", " Too\0\n fast \ud83d" + "!" * 300], [7000, "answer", "on the video"],
    ]  # fmt: skip

    assert find_actions(runs_of(events)) == [
        Action(12, "unanswered"),
        Action(40, "elsewhere"),
        Action(41, "lost"),
        Action(42, "lost", "Too fast " + "!" * 191),
    ]
    assert not list(find_markers(runs_of(events)))


def test_probes_lie_apart_and_an_audience_covers_the_video_evenly():
    random = Random(1)

    times_s = np.array([draw_probes(112, 5, random) for _ in range(4000)])

    assert times_s.shape == (4000, 5)
    assert (times_s.min() >= 10, times_s.max() <= 110) == (True, True)
    assert np.diff(times_s).min() >= 14.99
    assert np.histogram(times_s, 25, (10, 110))[0] == pytest.approx([800] * 25, rel=0.12)


@pytest.mark.parametrize(
    ("duration_s", "most", "count"), [(8, 3, 0), (20, 3, 1), (60, 3, 2), (600, 0, 0)]
)
def test_a_short_video_gets_fewer_probes(duration_s, most, count):
    assert len(draw_probes(duration_s, most, Random(0))) == count
