from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.methods.extract import Features, extract_features, judge_viewing
from analysis.methods.presets import DEFAULT, GF
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.recording import Kind
from analysis.recordings.timeline import Play, Span, Timeline
from tests.support.viewers import RATE_HZ, START_S, auc_of, signal_uv, viewing_of


def trace_of(viewing, method=DEFAULT, channels=(), **options):
    features = extract_features(viewing, method, channels, **options)
    return score_study([Viewer("k", "p", "v", features)], method).traces["k"].score


def in_video(start_s, end_s):
    return slice((START_S + start_s) * RATE_HZ, (START_S + end_s) * RATE_HZ)


@pytest.mark.parametrize("fault", [np.nan, 0.0])
@pytest.mark.parametrize("method", [DEFAULT, GF, replace(DEFAULT, step_s=0.5, window_s=0.5)])
def test_bad_seconds_are_missing_and_the_rest_are_kept(method, fault):
    signal = signal_uv(1)
    signal[in_video(20, 25)] = fault
    score = trace_of(viewing_of(signal), method)
    assert np.flatnonzero(np.isnan(score)).tolist() == [20, 21, 22, 23, 24]


def test_a_long_window_does_not_cover_up_a_bad_second():
    signal = signal_uv(1)
    signal[in_video(20, 21)] = np.nan
    score = trace_of(viewing_of(signal), replace(DEFAULT, window_s=10, step_s=5))
    assert np.flatnonzero(np.isnan(score)).tolist() == [20]


def test_seconds_after_the_recording_ends_are_missing():
    score = trace_of(viewing_of(signal_uv(1)[: (START_S + 42) * RATE_HZ]))
    assert np.isfinite(score[:42]).all()
    assert np.isnan(score[42:]).all()


def test_a_recording_that_ends_with_its_calibration_says_so():
    with pytest.raises(InputError, match="No second of the video"):
        trace_of(viewing_of(signal_uv(1)[: START_S * RATE_HZ]))


def test_pauses_seeks_and_replays_are_honoured():
    straight = viewing_of(signal_uv(1))
    # 0-10, a pause of 5 s, 10-20, a seek to 40-50, and back to 5-15.
    plays = (Play(40, 0, 10), Play(55, 10, 20), Play(65, 40, 50), Play(75, 5, 15))
    jumpy = replace(straight, timeline=Timeline(60, plays))
    method = replace(GF, remove_spikes=False, rate_hz=0)
    expected, found = (extract_features(each, method).video for each in (straight, jumpy))
    assert np.array_equal(found[:10], expected[:10])
    assert np.array_equal(found[10:20], expected[15:25])
    assert np.array_equal(found[40:50], expected[25:35])
    assert np.flatnonzero(np.isfinite(trace_of(jumpy))).tolist() == [*range(20), *range(40, 50)]


def test_calibration_and_video_share_no_sample():
    method = replace(GF, window_s=4, remove_spikes=False, rate_hz=0)
    louder = signal_uv(1)
    louder[in_video(0, 1)] += 60 * np.sin(np.arange(RATE_HZ) * np.pi / 4)
    before, after = (extract_features(viewing_of(s), method) for s in (signal_uv(1), louder))
    assert after.high[:, 1] == pytest.approx(before.high[:, 1], rel=1e-3)
    assert after.video[0, 1] > 1.2 * before.video[0, 1]


def test_only_the_viewing_is_judged():
    fitted_late = np.concatenate([np.zeros(300 * RATE_HZ), signal_uv(1)])
    viewing = replace(
        viewing_of(fitted_late, low=None, high=None), timeline=Timeline.from_offset(340, 60)
    )
    assert judge_viewing(viewing, DEFAULT).usable_share > 0.9


def test_a_mostly_bad_channel_is_refused_unless_overruled():
    signal = signal_uv(1)
    signal[in_video(5, 60)] = 0
    with pytest.raises(InputError, match=r"Fp1.*flat"):
        trace_of(viewing_of(signal))
    assert np.isfinite(trace_of(viewing_of(signal), anyway=True)).sum() == 5


def test_one_dead_channel_of_two_is_named_and_left_out():
    viewing = viewing_of(np.zeros(100 * RATE_HZ), signal_uv(1))
    features = extract_features(viewing, DEFAULT, ["Fp1", "Fp2"])
    assert features.channels == ("Fp2",)
    assert "Fp1" in features.notes[0]


def test_a_second_channel_is_used_and_covers_for_the_first():
    blind, telling = signal_uv(1)[::-1].copy(), signal_uv(2)
    blind[in_video(10, 15)] = np.nan
    viewing = viewing_of(blind, telling)
    both = trace_of(viewing, channels=["Fp1", "Fp2"])
    assert np.isfinite(both).all()
    assert auc_of(both) > auc_of(trace_of(viewing, channels=["Fp1"])) + 0.1


def test_a_recording_without_eeg_says_so():
    viewing = viewing_of(signal_uv(1))
    heart = replace(viewing.recording.channels[0], name="ECG", kind=Kind.ECG)
    viewing = replace(viewing, recording=replace(viewing.recording, channels=(heart,)))
    with pytest.raises(InputError, match="no EEG channel"):
        extract_features(viewing, DEFAULT)
    with pytest.raises(InputError, match="does not use"):
        extract_features(viewing, DEFAULT, ["ECG"])


def test_a_calibration_span_that_is_too_short_counts_as_absent():
    features = extract_features(viewing_of(signal_uv(1), high=Span(20, 22)), DEFAULT)
    assert (len(features.low), len(features.high)) == (20, 0)


def test_features_survive_the_cache():
    features = extract_features(viewing_of(signal_uv(1), low=None), GF)
    np.testing.assert_equal(vars(Features.from_bytes(features.to_bytes())), vars(features))
