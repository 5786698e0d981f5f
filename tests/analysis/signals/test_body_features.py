from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.features import skin
from analysis.features.ecg import level_lead
from analysis.methods.extract import Features, extract_features
from analysis.methods.ica import without_component
from analysis.methods.presets import DEFAULT, ECG, ECG_FOREST, USER_STATE, WAVELET_FOREST
from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing
from tests.support import bodies


def columns(method, samples, rate_hz, kind=Kind.ECG, **settings):
    """The video's features, by their short names."""
    channel = Channel("One", kind, "mV" if kind == Kind.ECG else "uV", rate_hz, samples)
    viewing = Viewing(Recording("simulated", (channel,)), Timeline.from_offset(0, channel.end_s))
    found = extract_features(viewing, replace(method, **settings), anyway=True)
    return {n.split("/")[2]: v for n, v in zip(found.names, found.video.T, strict=True)}


@pytest.mark.parametrize(("rate_hz", "gain"), [(128, 1), (500, -3)])
def test_beats_are_measured_whichever_way_up_the_lead_is(rate_hz, gain):
    lead = gain * bodies.ecg_mv(np.arange(0.4, 30, 0.8), 30, rate_hz)
    found = columns(ECG, lead, rate_hz, families=("heart-rate", "beat-waves", "beat-shape"))
    assert np.exp(found["log heart rate"]) == pytest.approx(75, abs=0.5)
    assert found["T delay"] == pytest.approx(0.25, abs=0.02)
    assert found["T over R"] == pytest.approx(0.3, abs=0.06)
    assert found["RR mean"] == pytest.approx(0.8, abs=0.005)
    assert found["QS mean"] == pytest.approx(0.06, abs=0.012)
    assert (found["R over S mean"] < -2).all()


def test_a_missed_beat_is_not_taken_for_a_slow_heart():
    lead = bodies.ecg_mv(np.delete(np.arange(0.4, 30, 0.8), 15), 30)
    assert np.exp(columns(ECG, lead, 128)["log heart rate"]) == pytest.approx(75, abs=1)


@pytest.mark.parametrize(("hz", "band", "other"), [(0.09, "LF", "HF"), (0.25, "HF", "LF")])
def test_a_swaying_rhythm_has_its_power_in_the_right_band(hz, band, other):
    beats_s = [0.4]
    while beats_s[-1] < 150:
        beats_s.append(beats_s[-1] + 0.8 + 0.04 * np.sin(2 * np.pi * hz * beats_s[-1]))
    found = columns(ECG_FOREST, bodies.ecg_mv(beats_s, 150), 128, families=("autonomic",))
    assert found[f"{band} power"] == pytest.approx(40**2 / 2, rel=0.15)
    assert (found[f"{other} power"] < 20).all()


@pytest.mark.parametrize("method", [ECG, replace(ECG_FOREST, families=("beat-shape", "autonomic"))])
@pytest.mark.parametrize("n_beats", [0, 1])
def test_a_lead_with_no_rhythm_is_refused(method, n_beats):
    lead = np.zeros(128 * 12)
    lead[700 : 700 + 3 * n_beats] = 1
    with pytest.raises(InputError, match="usable"):
        columns(method, lead, 128)


def test_levelling_removes_each_seconds_line():
    assert level_lead(np.linspace(0, 50, 128 * 5))[128:-128] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("rate_hz", [80, 500])
def test_a_rhythm_shows_in_its_own_band_and_gamma_needs_the_rate_for_it(rate_hz):
    times_s = np.arange(12 * rate_hz) / rate_hz
    eeg = 15 * np.sin(2 * np.pi * 10 * times_s) + np.random.default_rng(0).normal(
        0, 3, len(times_s)
    )
    found = columns(WAVELET_FOREST, eeg, rate_hz, Kind.EEG)
    assert (found["alpha D4 sd"] > 5 * found["theta D4 sd"]).all()
    assert np.isnan(found["gamma D2 sd"]).all() == (rate_hz < 88)


@pytest.mark.parametrize("rate_hz", [4, 32, 500])
def test_skin_responses_are_found_with_their_size_rise_and_recovery(rate_hz):
    signal_us = bodies.skin_us([20, 60], 100, rate_hz)
    signal_us[0] = 0  # as an Empatica E4 starts
    smooth_us, slow_hz = skin.smooth_skin(signal_us, rate_hz)
    found = skin.find_responses(smooth_us, slow_hz)
    assert found.onset_s == pytest.approx([20, 60], abs=0.8)
    assert found.amplitude_us == pytest.approx([0.3, 0.3], abs=0.025)
    assert found.rise_s == pytest.approx([2, 2], abs=1)
    assert found.half_recovery_s == pytest.approx([3, 3], abs=0.6)  # smoothing blunts the peak
    assert skin.tonic_level(smooth_us, slow_hz) == pytest.approx(2.05, abs=0.06)
    quiet, busy = skin.skin_features(signal_us, rate_hz, np.array([[5, 18], [15, 28]]))
    assert quiet[2:].tolist() == [0, 0, 0, 0]
    assert busy[2:4] == pytest.approx([6, 0.3], abs=0.025)


def test_lanes_come_with_any_method_and_keep_their_gaps():
    viewing = bodies.viewing(1)
    viewing.recording.channels[2].samples[4 * 62 : 4 * 66] = np.nan
    lanes = Features.from_bytes(extract_features(viewing, DEFAULT).to_bytes()).lanes
    assert np.flatnonzero(np.isnan(lanes["skin_level"])).tolist() == [22, 23, 24, 25]
    assert np.flatnonzero(lanes["skin_response"] > 0).tolist() == [11, 12, 13]
    assert lanes["heat_flux"] == pytest.approx(60, abs=8)
    assert extract_features(bodies.viewing(1, [Kind.EEG]), DEFAULT).lanes == {}


def test_ica_takes_out_the_blinks_and_leaves_the_rest():
    rng = np.random.default_rng(0)
    brain = rng.normal(size=(3, 2)) @ rng.laplace(size=(2, 3000))
    blinks = np.convolve(rng.random(3000) < 0.004, 30 * np.hanning(15), "same")
    cleaned = without_component(brain + np.outer([1, 0.9, 0.3], blinks - blinks.mean()), 1)
    assert np.std(cleaned - brain) < 0.1 * np.std(blinks)
    with pytest.raises(InputError, match="needs 2 different EEG channels"):
        without_component(np.array([brain[0], 2 * brain[0]]), 1)
    with pytest.raises(InputError, match="two or more EEG channels"):
        extract_features(bodies.viewing(1), replace(USER_STATE, ica_component=1))
