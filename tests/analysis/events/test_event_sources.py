from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.events import timing
from analysis.events.event import Event, control_events, on_recording_clock
from analysis.events.settings import Settings
from analysis.events.signals import Signals
from analysis.events.table import read_events_table
from analysis.recordings.recording import BadSpan, Reason
from analysis.recordings.timeline import Play, Timeline
from tests.support.events import background_uv, recording_of


def test_an_event_follows_pauses_and_skips():
    timeline = Timeline(
        30, (Play(100, 0, 10), Play(115, 10, 14), Play(120, 20, 30), Play(140, 0, 30))
    )
    events = [Event(8, "long", 4), Event(31, "never"), Event(22, "short")]
    found = [(e.time_s, e.duration_s, e.onset) for e in on_recording_clock(events, timeline)]
    assert found == [(108, 2, True), (115, 2, False), (122, 0, True)]
    skipped = on_recording_clock([Event(16, "skipped", 6)], Timeline(30, timeline.plays[:3]))
    assert [(e.time_s, e.duration_s, e.onset) for e in skipped] == [(120, 2, False)]


def test_control_events_keep_clear_of_the_others():
    assert [e.time_s for e in control_events([Event(t, "cut") for t in (0, 10, 11, 21)])] == [5, 16]


def test_a_table_as_a_spreadsheet_saves_it():
    text = "Time (s);Label;End (s);Group\r\n1:02,5;Schwer ü;1:04;B\r\n;;;\r\n"
    (row,) = read_events_table(text.encode("utf-16"), "e.csv")
    assert (row.time_s, row.duration_s, row.label, row.group) == (62.5, 1.5, "Schwer ü", "B")
    assert row.clock == "video"


def test_bids_events_count_on_the_recordings_clock():
    (row,) = read_events_table(b"onset\tduration\ttrial_type\n1.25\tn/a\tgo\n", "events.tsv")
    assert (row.time_s, row.duration_s, row.label, row.clock) == (1.25, 0, "go", "recording")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("when,what\n1,a\n", "no column named time_s, label"),
        ("time_s,label\n", "has 0 events"),
        ("time_s,label\n1,a\nsoon,b\n", "line 3: “soon” is not a time"),
        ("time_s,label\n1,\n", "line 2: label is empty"),
        ("time_s,label\n1,5,a\n", "more cells than the header"),
        ("time_s,label,end_s\n5,a,4\n", "cannot end before it starts"),
        ("time_s,label\n1700000000,a\n", "seconds from 0"),
        ("time_s,label,clock\n5,a,wall\n", "video or recording"),
    ],
)
def test_a_bad_table_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_events_table(text.encode(), "e.csv")


@pytest.mark.parametrize(
    "choice",
    [{"trial_s": 0.1}, {"blinks": "x"}, {"shortest_s": 2, "longest_s": 1}, {"classes": "abcdefg"}],
)
def test_bad_settings_are_refused(choice):
    with pytest.raises(InputError):
        Settings(**choice)


def test_loose_timing_is_named():
    rounded = timing.rounding_slack([Event(t, "a") for t in (1, 5, 9, 12)])
    assert "about 500 ms" in timing.timing_warning([*rounded, timing.CAPTIONS])
    exact = timing.rounding_slack([Event(t, "a") for t in (1, 5.02, 9, 12)])
    assert timing.timing_warning(exact) == ""
    signal_uv = background_uv(30, 1).copy()
    assert not list(timing.recording_slack(recording_of(Fp1=signal_uv)))
    signal_uv[np.arange(len(signal_uv)) % 100 < 10] = np.nan
    assert "packets" in timing.timing_warning(timing.recording_slack(recording_of(Fp1=signal_uv)))


def spoilt_recording():
    times_s = np.arange(30 * 128) / 128
    quiet_uv = background_uv(30, 1) / np.hypot(1, background_uv(30, 1) / 20) / 2
    eye_uv = quiet_uv + 150 * np.exp(-0.5 * ((times_s - 5.4) / 0.06) ** 2)
    back_uv = np.where((abs(times_s - 10.5) < 0.3) | (times_s == 20.5), np.nan, quiet_uv)
    recording = recording_of(Fp1=eye_uv, O1=back_uv, O2=np.zeros(len(times_s)))
    return replace(recording, flagged=(BadSpan(15.9, 17, Reason.OFF_HEAD),))


def test_each_fault_rejects_its_own_trial():
    signals, starts_s = Signals.of(spoilt_recording()), np.array([-0.1, 5, 10, 15, 20, 25, 29.5])
    faults = ["not_recorded", "blink", "bad_signal", "bad_signal", "", "", "not_recorded"]
    assert signals.faults(starts_s, starts_s + 1).tolist() == faults
    assert list(signals.channels) == ["Fp1", "O1"]
    assert "O2" in signals.notes[0]


def test_blinks_are_seen_from_the_forehead_and_can_be_removed():
    span_s = np.array([5.0]), np.array([6.0])
    assert Signals.of(spoilt_recording(), ["o1"]).faults(*span_s)[0] == "blink"
    cleaned = Signals.of(spoilt_recording(), blinks="remove")
    assert cleaned.faults(*span_s)[0] == ""
    assert np.abs(cleaned.channels["Fp1"].samples[640:768]).max() < 30


def test_a_damaged_label_does_not_become_a_class_of_its_own():
    with pytest.raises(InputError, match="line 4: a character cannot be read"):
        read_events_table("time_s,label\n1,müde\n2,müde\n".encode() + b"3,m\xfcde\n", "e.csv")
