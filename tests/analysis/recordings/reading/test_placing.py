import io
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.recordings import placing
from analysis.recordings.merging import merge_recordings
from analysis.recordings.placing import Further, IncompleteError, Placement, place_video
from analysis.recordings.recording import BadSpan, Channel, Kind, Marker, Reason, Recording
from analysis.recordings.store import dump_recording, load_channel, load_recording
from analysis.recordings.timeline import Play, Span, Timeline
from analysis.recordings.viewing import Viewing

FP1 = Channel("Fp1", Kind.EEG, "uV", 10.0, np.arange(1000, dtype=np.float32))
RECORDING = Recording(
    "Test",
    (FP1, replace(FP1, name="Fp2", samples=-FP1.samples)),
    (Marker(12.0, "Stimulus/S  1"), Marker(30.0, "2")),
    (BadSpan(1.0, 2.0, Reason.OFF_HEAD),),
    datetime(2024, 7, 1, 10, 0, tzinfo=UTC),
)


@pytest.mark.parametrize(("label", "start_s"), [("s1", 12), ("Stimulus/S 1", 12), ("2.0", 30)])
def test_by_marker(label, start_s):
    assert placing.start_by_marker(RECORDING, label) == start_s


def test_an_unknown_marker_lists_the_known_ones():
    with pytest.raises(InputError, match="Its markers are: Stimulus/S  1, 2"):
        placing.start_by_marker(RECORDING, "go")


@pytest.mark.parametrize("zone", ["Europe/Paris", "+02:00", "UTC+2"])
def test_by_clock(zone):
    assert placing.start_by_clock(RECORDING, datetime(2024, 7, 1, 12, 0, 40), zone) == 40


@pytest.mark.parametrize(
    ("moment", "zone", "cause"),
    [
        (datetime(2024, 7, 1, 12, 0, 40), "Europe/London", "do not overlap"),
        (datetime(2024, 7, 1, 12, 0, 40), None, "no time zone"),
        (datetime(2024, 7, 1, 12, 0, 40), "Paris", "not a time zone"),
        (datetime(2024, 10, 27, 2, 30), "Europe/Paris", "ambiguous"),
    ],
)
def test_a_clock_time_that_cannot_be_placed_is_refused(moment, zone, cause):
    with pytest.raises(InputError, match=cause):
        placing.start_by_clock(RECORDING, moment, zone)


def test_any_clock_time_converts_to_seconds():
    assert placing.seconds_from_start(RECORDING, datetime(2024, 7, 1, 9, 59), "UTC") == -60


@pytest.mark.parametrize(
    ("start_s", "low", "cause"),
    [
        (120, None, "beyond the recording's end"),
        (-50, None, "ends before the recording starts"),
        (40, Span(30, 45), "overlaps the video"),
        (40, Span(90, 120), "outside the recording"),
    ],
)
def test_impossible_placements(start_s, low, cause):
    with pytest.raises(InputError, match=cause):
        placing.check_placement(Viewing(RECORDING, Timeline.from_offset(start_s, 30), low))


def test_a_resumed_recording_is_joined_with_its_gap():
    merged = merge_recordings(RECORDING, RECORDING, 110)
    assert [channel.name for channel in merged.channels] == ["Fp1", "Fp2"]
    assert np.flatnonzero(np.isnan(merged.channels[0].samples)).tolist() == list(range(1000, 1100))
    assert [marker.time_s for marker in merged.markers] == [12, 30, 122, 140]


def test_one_channel_is_loaded_with_markers_and_flags():
    stored = dump_recording(RECORDING)
    loaded = load_channel(io.BytesIO(stored), "Fp2")
    np.testing.assert_array_equal([channel.samples for channel in loaded.channels], [-FP1.samples])
    assert (loaded.markers, loaded.flagged) == (RECORDING.markers, RECORDING.flagged)
    with pytest.raises(InputError, match="no channel named"):
        load_channel(io.BytesIO(stored), "Cz")
    with pytest.raises(InputError, match="damaged"):
        load_recording(stored[:-99])


def after_start(seconds):
    return datetime(2024, 7, 1, 10, 0, seconds, tzinfo=UTC)


@pytest.mark.parametrize(
    ("placement", "start_s"),
    [
        (Placement(offset_s=40), 40),
        (Placement(offset_s=2, marker="s1"), 14),
        (Placement(offset_s=2, started_at=after_start(20)), 22),
        (Placement(offset_s=40, origin=after_start(5)), 45),
        (Placement(marker="s1", origin=after_start(5)), 12),
        (Placement(marker="s1", plays=(Play(50, 0, 10),), origin=after_start(5)), 55),
    ],
)
def test_each_way_to_place_a_video(placement, start_s):
    assert place_video(RECORDING, placement, 10).timeline.plays == (Play(start_s, 0, 10),)


def test_calibration_counts_from_the_origin_too():
    viewing = place_video(RECORDING, Placement(40, low=Span(0, 9), origin=after_start(5)), 10)
    assert (viewing.low, viewing.high) == (Span(5, 14), None)


def test_a_further_recording_is_aligned_by_the_video_or_else_by_the_clock():
    def start_s(other, video_start_s):
        viewing = place_video(RECORDING, Placement(40), 10, [Further("b", other, video_start_s)])
        return viewing.recording.channels[-1].start_s

    later = replace(RECORDING, started_at=after_start(7))
    assert (start_s(later, 15), start_s(later, None)) == (25, 7)
    with pytest.raises(IncompleteError, match="video starts in b too"):
        start_s(replace(RECORDING, started_at=None), None)
