import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis.errors import InputError
from analysis.methods.frozen import freeze
from analysis.methods.live import live_score
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import score_study
from tests.support.viewers import (
    HIGH,
    LOW,
    RATE_HZ,
    START_S,
    TRUTH,
    auc_of,
    audience,
    recording_of,
    signal_uv,
    viewer,
)

SPANS = {"low": (0, 20), "high": (20, 40)}


def until(second, signal):
    return signal[: (START_S + second + 1) * RATE_HZ]


def test_an_array_is_scored_as_the_site_would():
    trace = analysis.score(signal_uv(1), RATE_HZ, **SPANS)
    assert np.array_equal(trace.score, score_study([viewer(1)], DEFAULT).traces["k1"].score)


def test_an_mne_raw_is_scored_in_its_own_units_and_its_bad_spans_are_missing():
    import mne

    info = mne.create_info(["O1", "Fp1", "STI"], RATE_HZ, ["eeg", "eeg", "stim"])
    rows = np.array([signal_uv(2), signal_uv(1), 0 * signal_uv(1)]) * 1e-6
    raw = mne.io.RawArray(rows, info, first_samp=10 * RATE_HZ, verbose=False)
    expected = analysis.score(signal_uv(1), RATE_HZ, **SPANS).score
    assert analysis.score(raw, channels="Fp1", **SPANS).score == pytest.approx(expected, abs=1e-4)
    both = analysis.score(rows[:2] * 1e6, RATE_HZ, **SPANS).score
    assert analysis.score(raw, **SPANS).score == pytest.approx(both, abs=1e-4)
    raw.set_annotations(mne.Annotations([50], [2], ["BAD_cough"]))
    assert np.flatnonzero(np.isnan(analysis.score(raw, **SPANS).score)).tolist() == [10, 11]


def test_a_frozen_model_scores_an_uncalibrated_array():
    trace = analysis.score(
        signal_uv(9), RATE_HZ, video=(40, 100), method=freeze(audience(3), DEFAULT)
    )
    assert not trace.starter
    assert auc_of(trace.score) > 0.8


@pytest.mark.parametrize(
    ("signal", "settings", "cause"),
    [
        (signal_uv(1), {"rate_hz": None}, "rate_hz"),
        (signal_uv(1) * 1e-6, {}, "volts"),
        (signal_uv(1)[:, None], {}, "shape"),
        (signal_uv(1), {"video": (10, 50), **SPANS}, "overlaps the video"),
        (signal_uv(1), {"low": (0, 100)}, "no second"),
        (0 * signal_uv(1), {}, "flat"),
    ],
)
def test_bad_arrays_are_explained(signal, settings, cause):
    with pytest.raises(InputError, match=cause):
        analysis.score(signal, **{"rate_hz": RATE_HZ, **settings})


def test_scoring_needs_no_django():
    code = "import sys; from analysis import score; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_live_score_follows_the_viewer_from_the_past_alone():
    signal, seconds = signal_uv(1), np.arange(2, 60, 3)
    score = np.full(len(TRUTH), np.nan)
    score[seconds] = [live_score(recording_of(until(s, signal)), LOW, HIGH) for s in seconds]
    assert auc_of(score) > 0.8


def test_the_latest_seconds_may_come_apart_from_the_calibration():
    signal = until(25, signal_uv(1))
    latest = recording_of(signal[-20 * RATE_HZ :])
    latest = replace(latest, channels=(replace(latest.channels[0], start_s=900.0),))
    apart = live_score(recording_of(signal[: START_S * RATE_HZ]), LOW, HIGH, latest=latest)
    assert apart == pytest.approx(live_score(recording_of(signal), LOW, HIGH), abs=0.02)


@pytest.mark.parametrize("lost_s", [2, 66])
def test_there_is_no_live_score_without_present_signal(lost_s):
    signal = until(25, signal_uv(1))
    signal[-lost_s * RATE_HZ :] = np.nan
    assert live_score(recording_of(signal), LOW, HIGH) is None
