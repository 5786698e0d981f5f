from dataclasses import replace

import numpy as np
import pytest

from analysis.features import filters
from analysis.features.eight_statistics import eight_statistics
from analysis.methods.extract import extract_features
from analysis.methods.presets import DEFAULT, DFT, DWT, GF
from benchmarks import plain
from tests.support.viewers import START_S, signal_uv, viewing_of


def features_of(method, rate_hz=512, signal=None):
    signal = signal_uv(1, rate_hz) if signal is None else signal
    return extract_features(viewing_of(signal, rate_hz=rate_hz), method)


def sine(hz, rate_hz=512, seconds=100):
    return np.sin(2 * np.pi * hz * np.arange(seconds * rate_hz) / rate_hz)


def test_the_eight_statistics_of_the_worked_example():
    found = eight_statistics(np.array([[2.0, -1, 0, 3, -2, 2]]))
    assert found[0] == pytest.approx([2.2516, 3.6667, 1, -2, 3, 0, 4.5, 5], abs=1e-4)


def test_maximum_over_mean_does_not_explode_near_a_mean_of_zero():
    assert eight_statistics(np.array([[5, -5 + 1e-9]]), ["maximum over mean"]) == 0


def test_spike_removal_of_the_worked_example():
    cleaned = filters.remove_spikes(np.array([5.0, -3, 20, 200, 30, -4, 6]), -170, 140)
    assert cleaned.tolist() == [5, -3, 0, 0, 0, -4, 6]


def test_spikes_at_either_end_and_below_zero_are_removed():
    cleaned = filters.remove_spikes(np.array([-200.0, -1, 4, -2, 3, 150]), -170, 140)
    assert cleaned.tolist() == [0, 0, 4, -2, 0, 0]


@pytest.mark.parametrize(("method", "count"), [(DFT, 79), (DWT, 48), (GF, 24)])
def test_feature_counts(method, count):
    features = features_of(method)
    assert features.video.shape == (60, count)
    assert np.isfinite(features.video).all()


@pytest.mark.parametrize("how", ["butterworth", "dft"])
def test_the_band_pass_keeps_the_band_in_place_and_nothing_else(how):
    kept = filters.band_pass(sine(0.5) + sine(10) + sine(80), 512, how)
    assert kept[2048:-2048] == pytest.approx(sine(10)[2048:-2048], abs=0.01)


@pytest.mark.parametrize("rate_hz", [128, 250, 511.7, 1000])
def test_a_rhythm_lands_in_its_own_bin_at_any_rate(rate_hz):
    signal = signal_uv(1, rate_hz)
    signal += 40 * np.sin(2 * np.pi * 23 * np.arange(len(signal)) / rate_hz)
    features = features_of(replace(DFT, remove_spikes=False), rate_hz, signal)
    assert features.names[np.nanargmax(features.video.mean(axis=0))].endswith("/23 Hz")


@pytest.mark.parametrize(("method", "first"), [(DFT, "64 Hz"), (DWT, "64-128 Hz entropy")])
def test_bands_above_what_the_device_delivered_are_left_out(method, first):
    features = features_of(method, rate_hz=128)
    missing = np.isnan(features.video).all(axis=0)
    place = [name.rpartition("/")[2] for name in features.names].index(first)
    assert missing[place:].all()
    assert not missing[:place].any()


def test_an_electrode_offset_does_not_trip_the_spike_thresholds():
    shifted = features_of(GF, signal=signal_uv(1, 512) + 4000).video
    assert shifted[:, 1] == pytest.approx(features_of(GF).video[:, 1], rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"band_pass": True},
        {"remove_spikes": False},
        {"spike_high_uv": 15},
        {"hann": True},
        {"window_s": 2},
        {"step_s": 0.5},
        {"gradient_depth": 1},
        {"statistics": ["median"]},
    ],
)
def test_each_switch_changes_the_features_and_their_key(changes):
    changed = GF.changed(changes)
    assert changed.feature_key != GF.feature_key
    assert not np.array_equal(features_of(changed).video, features_of(GF).video)


@pytest.mark.parametrize(
    ("method", "one_window"), [(GF, plain.gradient_features), (DEFAULT, plain.band_features)]
)
def test_tuned_features_equal_the_plain_ones(method, one_window):
    channel = viewing_of(signal_uv(1, 512), rate_hz=512).recording.channels[0]
    cleaned = filters.clean_channel(channel, method).samples
    expected = plain.each_second(cleaned[START_S * 512 :], 512, one_window)
    assert features_of(method).video == pytest.approx(expected, rel=1e-3, abs=1e-3)


def test_tuned_spike_removal_equals_the_plain_one():
    signal = signal_uv(2, 512)
    expected = plain.without_spikes(signal, -37.4, 30.8)
    assert (expected != signal).any()
    assert np.array_equal(filters.remove_spikes(signal, -37.4, 30.8), expected)
