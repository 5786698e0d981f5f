"""Planted faults: lost packets, a wrong clock, and stamps that arrive in bunches."""

import numpy as np
import pytest

from analysis.recordings.clock import fit_clock
from analysis.recordings.counters import counted_clock, slots_from_counter
from analysis.recordings.read import read_recording
from benchmarks.reading_files import START_S
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import STREAMED


@pytest.mark.parametrize("name", STREAMED)
@pytest.mark.slow
def test_an_event_keeps_its_place_after_loss_and_clock_error(name, tmp_path):
    format = STREAMED[name]
    capture = format.capture(600, loss=0.05, error=0.0025 if format.stamped else 0)
    recording = read_recording(format.write(tmp_path / "recording", capture))
    channel = recording.channels[0]
    assert (recording.format, channel.n_received) == (name, len(capture.values))
    assert np.nanargmax(channel.samples) / channel.rate_hz == pytest.approx(
        capture.event_s, abs=0.1
    )
    assert np.isnan(channel.samples).mean() == pytest.approx(0.05, abs=0.006)
    for marker in recording.markers:
        assert marker.time_s == pytest.approx(capture.event_s, abs=0.1)
    if recording.started_at and recording.started_at.tzinfo:
        assert recording.started_at.timestamp() == pytest.approx(START_S, abs=0.1)


def test_an_xdf_stream_keeps_its_place_after_loss_and_clock_error(tmp_path):
    capture = STREAMED["muse-lsl CSV"].capture(600, loss=0.05, error=-0.0025)
    values = np.array([capture.values, capture.values])
    path = files.xdf(tmp_path, capture.stamps_s - START_S, values, 256)
    channel = read_recording(path).channels[0]
    assert np.nanargmax(channel.samples) / channel.rate_hz == pytest.approx(
        capture.event_s, abs=0.1
    )


@pytest.mark.parametrize("error", [-0.0025, 0.0025])
@pytest.mark.parametrize("burst", [1, 8, 60])
@pytest.mark.parametrize("jitter_s", [0, 0.005])
def test_arrival_times_alone_keep_every_sample_in_place(error, burst, jitter_s):
    capture = STREAMED["muse-lsl CSV"].capture(600, loss=0.05, error=error, burst=burst)
    jitter = np.random.default_rng(1).normal(0, jitter_s, len(capture.values))
    clock = fit_clock(len(capture.values), 256, stamps_s=capture.stamps_s + jitter, packet=12)
    assert np.abs(clock.times_s - capture.numbers / capture.true_rate_hz).max() < 0.1


def test_the_true_rate_is_measured_on_a_long_recording_only():
    true_hz = 3_681_940 / 28_792.594  # the thesis's own headset
    stamps_s = np.ceil(np.arange(76_800) / true_hz * 10) / 10
    assert fit_clock(76_800, 128, stamps_s=stamps_s).rate_hz == pytest.approx(127.878, abs=0.002)
    assert fit_clock(1280, 128, stamps_s=stamps_s[:1280]).rate_hz == 128


def test_a_late_burst_is_not_a_loss():
    stamps_s = np.arange(5120) / 256
    stamps_s[1000:1700] = stamps_s[1700]
    assert fit_clock(5120, 256, stamps_s=stamps_s).length == 5120


@pytest.mark.parametrize("rows", [[0], [0, 1, 2], [700], [-1]])
@pytest.mark.parametrize("wild", [0, np.nan])
def test_rows_without_a_proper_time_keep_their_place(rows, wild):
    stamps_s = START_S + np.arange(2560) / 256
    stamps_s[rows] = wild
    clock = fit_clock(2560, 256, stamps_s=stamps_s)
    assert (clock.length, clock.problems) == (2560, ())
    assert clock.origin_s == pytest.approx(START_S, abs=0.01)


def test_a_clock_that_is_set_back_is_reported():
    stamps_s = np.arange(5120) / 256 - 3600 * (np.arange(5120) > 3000)
    clock = fit_clock(5120, 256, stamps_s=stamps_s)
    assert clock.length == 5120
    assert "set back" in clock.problems[0]


def test_stamps_show_a_loss_that_the_counter_wrapped_over():
    numbers = np.delete(np.arange(5000), np.s_[2000:2520])
    clock = counted_clock(numbers % 256.0, 250, numbers / 250)
    np.testing.assert_array_equal(clock.slots, numbers)


def test_a_counter_that_restarts_loses_nothing():
    numbers = np.arange(3000)
    clock = counted_clock(
        np.where(numbers < 1100, numbers, numbers - 1100) % 256.0, 250, numbers / 250
    )
    assert clock.length == 3000


@pytest.mark.parametrize(
    "turn",
    [range(256), range(129), range(0, 256, 2), np.repeat(range(100), 2), [0, *range(101, 201)]],
    ids=["Cyton", "EPOC", "Daisy", "Ganglion", "skipping"],
)
def test_every_kind_of_counter_shows_a_loss(turn):
    numbers = np.delete(np.arange(2000), np.s_[1050:1060])
    slots, _ = slots_from_counter(np.resize(turn, 2000)[numbers].astype(float))
    np.testing.assert_array_equal(slots, numbers)


@pytest.mark.parametrize("damaged", [np.nan, 3, 9000])
def test_one_damaged_count_is_not_a_loss(damaged):
    counter = np.arange(1000) % 256.0
    counter[400] = damaged
    assert slots_from_counter(counter)[0][-1] == 999


def test_a_column_that_does_not_count_is_ignored():
    assert slots_from_counter(np.zeros(100))[0] is None
    assert slots_from_counter(np.random.default_rng(0).integers(0, 256, 100) * 1.0)[0] is None
