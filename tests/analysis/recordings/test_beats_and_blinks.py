from functools import partial

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.methods.presets import DEFAULT
from analysis.recordings.detect import beats_in
from analysis.recordings.detectors.beats import detect_beats
from analysis.recordings.detectors.blinks import detect_blinks, threshold_blinks
from analysis.recordings.recording import Channel, Kind, Recording
from benchmarks import blinks as blink_benchmark
from benchmarks.beats import f1, read_record
from tests.shared_data import DATA, needs_data
from tests.support import blinks
from tests.support.rhythms import RHYTHMS, simulate_ecg


def test_f1_matches_each_time_once():
    assert f1(np.array([1, 1.1, 3]), np.array([1.05, 2])) == pytest.approx(0.4)


@pytest.mark.parametrize("rhythm", RHYTHMS)
def test_beats_of_any_rhythm(rhythm):
    ecg, beats_s = simulate_ecg(rhythm)
    assert f1(detect_beats(ecg, 360), beats_s) >= 0.98


@pytest.mark.parametrize("rate_hz", [100, 128, 250, 500, 2000])
@pytest.mark.parametrize("gain", [1, -1000])
def test_r_peaks_are_within_5_ms_at_any_rate_size_and_polarity(rate_hz, gain):
    ecg, beats_s = simulate_ecg(rate_hz=rate_hz, seconds=30)
    np.testing.assert_allclose(detect_beats(gain * (ecg + 5), rate_hz), beats_s, atol=0.005)


def test_beats_keep_their_place_after_a_gap():
    ecg, beats_s = simulate_ecg()
    ecg[3700:7300] = np.nan
    received_s = beats_s[np.isfinite(ecg[(beats_s * 360).astype(int)])]
    assert f1(detect_beats(ecg, 360), received_s, 0.01) >= 0.99


def test_a_lead_that_came_off_gives_no_beats():
    ecg, beats_s = simulate_ecg()
    ecg[10_800:] = np.random.default_rng(0).normal(0, 0.1, 10_800)
    found = beats_in(Recording("test", (Channel("II", Kind.ECG, "mV", 360, ecg, start_s=100),)))
    assert found.times_s[0] == pytest.approx(100 + beats_s[0], abs=0.005)
    assert 129 < found.times_s[-1] < 133


@pytest.mark.parametrize("detect", [detect_beats, detect_blinks])
def test_too_low_a_rate_is_refused(detect):
    with pytest.raises(InputError, match="not 10 Hz"):
        detect(np.zeros(100), 10)


@needs_data
def test_beats_agree_with_cardiologists():
    records = map(read_record, sorted((DATA / "devices" / "mitdb").glob("*.hea")))
    scores = [f1(detect_beats(leads[0], rate_hz), true_s) for leads, rate_hz, true_s, _ in records]
    assert np.mean(scores) >= 0.98


@pytest.mark.parametrize("shape", [blinks.bell, blinks.arch, blinks.pointed, blinks.undershooting])
@pytest.mark.parametrize(("rate_hz", "gain"), [(128, 1), (512, -1), (250, 1e-6)])
def test_blinks_of_any_shape_and_sign(shape, rate_hz, gain):
    draw, n_samples = partial(blinks.draw, shape=shape), 120 * rate_hz
    added, peaks_s = blinks.train(np.random.default_rng(2), n_samples, rate_hz, draw)
    signal = gain * (blinks.background(n_samples, rate_hz) + added + 4200)
    found = detect_blinks(signal, rate_hz, in_uv=abs(gain) == 1)
    assert f1(np.array([blink.time_s for blink in found]), peaks_s, 0.1) >= 0.95
    assert all(blink.start_s < blink.time_s < blink.end_s for blink in found)


def test_alpha_and_glances_are_not_blinks():
    times_s = np.arange(60 * 256) / 256
    glances = 100 * (times_s % 6 > 3)
    alpha = 50 * np.sin(2 * np.pi * 10 * times_s) * (times_s > 40)
    assert detect_blinks(blinks.background(len(times_s), 256) + glances + alpha, 256) == []


@pytest.mark.parametrize(
    ("merge", "spans"),
    [(300, [(499, 700), (1200, 1201)]), (38, [(499, 503), (700, 700), (1200, 1201)])],
)
def test_the_published_threshold_detector(merge, spans):
    signal = np.zeros(2000)
    signal[499:504], signal[700], signal[1200:1203] = [6, 20, 40, 20, 6], 36, [8, 50, 4]
    found = threshold_blinks(signal, 128, merge_s=merge / 128, sd_uv=10)
    assert [(blink.start_s * 128, blink.end_s * 128) for blink in found] == spans


@needs_data
def test_a_blinking_viewer_keeps_their_accuracy():
    viewings, rng = list(blink_benchmark.load_viewings().values()), np.random.default_rng(9)
    blinking = [blink_benchmark.with_blinks(each, blinks.draw, rng)[0] for each in viewings]
    clean, spoilt = (blink_benchmark.viewer_auc(each, DEFAULT) for each in (viewings, blinking))
    assert clean - spoilt <= 0.03
