import numpy as np
import pytest

from analysis.errors import InputError
from analysis.recordings.browser.chunk import parse_chunk
from analysis.recordings.browser.playback import find_calibration, find_plays, video_time_at
from analysis.recordings.browser.ratings import clean_ratings
from analysis.recordings.browser.runs import join_runs
from analysis.recordings.timeline import Span, Timeline, blocks_of
from tests.support.live import STARTED_MS, chunks_of, played


def runs_of(*logs):
    return join_runs(parse_chunk(entry) for log in logs for entry in log)


def plays_of(events):
    plays = find_plays(runs_of(chunks_of(None, events)))
    return np.array([list(vars(play).values()) for play in plays]).reshape(-1, 3)


def test_a_pause_and_a_stall_split_the_playback():
    events = played(10, 0, 4) + played(20, 4, 6, "stall") + played(23, 6, 9, "ended")

    assert plays_of(events) == pytest.approx(np.array([[10, 0, 4], [20, 4, 6], [23, 6, 9]]))


def test_the_first_viewing_of_a_second_counts_and_a_skipped_one_is_missing():
    back, ahead = [[15_100, "seek", 2.0]], [[20_100, "seek", 9.0]]
    events = played(10, 0, 5, "") + back + played(16, 2, 6, "") + ahead + played(21, 9, 11)

    timeline = Timeline(11, tuple(find_plays(runs_of(chunks_of(None, events)))))

    first_seen_s = [10.5, 11.5, 12.5, 13.5, 14.5, 19.5, np.nan, np.nan, np.nan, 21.5, 22.5]
    assert timeline.second_centres_s() == pytest.approx(first_seen_s, nan_ok=True)
    assert timeline.to_video_s(np.array([17.0, 15.5])) == pytest.approx([3, np.nan], nan_ok=True)


def test_positions_and_not_events_give_the_timing():
    """The browser says "playing" 300 ms before the picture moves, and "paused" 400 ms late."""
    events = [[9700, "play", 0.0], [9900, "tick", 0.0], *played(10.1, 0.1, 4, "")]

    assert plays_of([*events, [14_400, "pause", 4.0]]) == pytest.approx(np.array([[10, 0, 4]]))


def test_a_freeze_and_a_jump_that_no_event_announces_are_found():
    events = played(10, 0, 3, "") + played(15, 3, 5, "") + played(17, 8, 10)

    expected = np.array([[10, 0, 2.8], [14.8, 2.8, 4.8], [16.8, 7.8, 10]])
    assert plays_of(events) == pytest.approx(expected)


def test_runs_keep_their_order_when_the_participants_clock_is_set_back():
    first = chunks_of(None, [[8000, "low", 3000], *played(10, 0, 5)])
    second = chunks_of(None, played(2, 5, 8), run="secondrun", started_ms=STARTED_MS - 60_000)
    first[0]["server_started_ms"], second[0]["server_started_ms"] = 1e12, 1e12 + 30_000

    runs = runs_of(second, first, first)

    assert [play.recording_start_s for play in find_plays(runs)] == pytest.approx([10, 17])
    assert find_calibration(runs, 1) == {"low": Span(2, 7)}


@pytest.mark.parametrize(
    ("kinds", "starts_s"),
    [(("low-1", "low-2"), [3, 11]), (("low-1", "low-1"), [3]), (("low", "low"), [3])],
)
def test_blocks_add_up_but_one_that_was_seen_twice_counts_once(kinds, starts_s):
    first = chunks_of(None, [[8000, kinds[0], 3000]])
    second = chunks_of(
        None, [[6000, kinds[1], 1000]], run="secondrun", started_ms=STARTED_MS + 10_000
    )

    low = find_calibration(runs_of(first, second))["low"]

    assert blocks_of(low) == tuple(Span(start_s, start_s + 5) for start_s in starts_s)


def test_the_videos_position_by_the_servers_clock():
    log = chunks_of(None, played(10, 0, 4) + played(20, 4, 6, "ended"))
    log[0]["server_started_ms"], log[1]["server_started_ms"] = 5_000_900, 5_000_000

    positions_s = [video_time_at(runs_of(log), 5000 + at_s) for at_s in (5, 11.3, 17, 21, 30)]

    assert positions_s == pytest.approx([None, 1.3, 4, 5, None])


def test_ratings_are_ordered_joined_and_cut_to_the_video():
    rows = [[20, 99, "high"], [0, 5, "low"], [5, 10.004, "low"]]

    assert clean_ratings(rows, 30) == [[0, 10, "low"], [20, 30, "high"]]


@pytest.mark.parametrize(
    "rows",
    [{}, [[0, 5]], [[5, 0, "low"]], [[0, float("nan"), "low"]], [[0, 5, "bored"]], [[0, 5, []]],
     [[0, 5, "low"], [4, 8, "high"]]],
)  # fmt: skip
def test_bad_ratings_are_refused(rows):
    with pytest.raises(InputError):
        clean_ratings(rows, 30)
