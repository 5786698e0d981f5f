"""The test values of Tan (2012) and Hoffmann (2010), read with their errata."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from analysis.events.anova import Anova, one_way
from analysis.events.classifiers.features import COLUMNS
from analysis.events.classifiers.validation import accuracies, accuracy
from analysis.events.evoked.amplitudes import WINDOWS_S
from analysis.events.power.contrasts import change_percent
from analysis.events.power.filters import band_filter, band_section, remove_running_baseline
from analysis.events.speller import counting_error
from analysis.events.statistics import corrected, mean_of
from analysis.features.band_ratios import NAMES, band_features, band_series
from analysis.features.spectrogram import frame_centres_s, frame_powers
from tests.support.events import recording_of

TIMES_S = np.arange(128 * 60) / 128
SECTIONS = {
    (2, 8): (0.12917473, -1.70794135, 0.74165055),
    (8, 10): (0.04682642, -1.72539574, 0.90634717),
}
GAINS = {
    (2, 8): {0.5: 0.1877, 2: 0.7071, 4: 1.0, 6: 0.8760, 8: 0.7071, 35: 0.1291, 1: 0.37},
    (8, 10): {4: 0.1256, 8: 0.7071, 9: 0.9987, 10: 0.7071, 12: 0.3477},
}


def sine(hz):
    return np.sin(2 * np.pi * hz * TIMES_S)


def size(wave):
    return np.sqrt(2 * np.mean(wave[128 * 20 : 128 * 40] ** 2))


def test_calling_everything_easy_scores_a_half():
    truth = np.repeat([0, 1], [10, 5])
    assert accuracy(truth, np.zeros(15, dtype=int), 2) == 0.5
    assert accuracies(truth, np.tile([0.9, 0.1], (15, 1))) == approx((0.5, 0.5))


def test_the_pooled_confusion_matrix():
    truth, decided = np.repeat([0, 1], [146, 35]), np.repeat([0, 1, 0, 1], [82, 64, 8, 27])
    assert accuracy(truth, decided, 2) == approx(0.6665, abs=5e-5)
    assert accuracies(truth, np.eye(2)[decided])[0] == approx(0.6665, abs=5e-5)


def test_second_of_four_ranks_at_two_thirds():
    shares = np.array([np.roll([0.3, 0.4, 0.2, 0.1], target) for target in range(4)])
    assert accuracies(np.arange(4), shares) == approx((0, 2 / 3))


def test_exactly_two_rank_tests_survive_the_thesis_rule():
    adjusted = corrected([0.248, 0.761, 0.151, 0.0034, 0.7608, 0.0033], "benjamini-yekutieli")
    assert np.flatnonzero(adjusted <= 0.05).tolist() == [3, 5]
    assert adjusted[3] == approx(0.0034 * 0.05 / 0.006803, rel=1e-3)


@pytest.mark.parametrize(
    ("rule", "n_passing"),
    [("benjamini-yekutieli", 0), ("benjamini-hochberg", 2), ("bonferroni", 2)],
)
def test_the_four_way_accuracies_fail_only_the_thesis_rule(rule, n_passing):
    assert (
        np.sum(corrected([0.0039, 0.0083, 0.3, 0.5, 0.6, 0.7, np.nan], rule) <= 0.05) == n_passing
    )


def test_ratios_and_correlation():
    series = np.ones((4, 8))
    series[:, :2] = np.transpose([[2, 4, 6, 8], [1, 4, 2, 8]])
    found = dict(zip(NAMES, band_features(series), strict=True))
    assert np.exp(found["power: delta"]) == approx(5)
    assert np.exp(found["ratio 1: delta over theta"]) == approx(1.3333, abs=5e-5)
    assert np.exp(found["ratio 2: delta over theta"]) == approx(1.75)
    assert found["correlation: delta with theta"] == approx(1.0777, abs=5e-5)
    assert np.tanh(found["correlation: delta with theta"]) == approx(0.7924, abs=5e-5)


def test_zero_power_and_perfect_correlation_stay_finite():
    series = np.tile(np.arange(20.0)[:, None], 8)
    assert np.isfinite(band_features(series)).all()


def test_the_numbers_of_features_and_windows():
    assert [len(columns) for columns in COLUMNS.values()] == [2, 8, 56, 56, 21, 102]
    assert len(WINDOWS_S) == 18
    assert sum(end_s == 1 for _, end_s in WINDOWS_S.values()) == 4


def test_readers_accuracies_against_chance():
    test = mean_of(np.array([[0.55, 0.60, 0.50, 0.65, 0.60]]).T - 0.5)
    assert (test.t[0], test.p_above[0]) == approx((3.1379, 0.0175), abs=5e-5)


def test_ten_seconds_give_73_frames_of_the_thesis_power():
    samples = np.random.default_rng(0).normal(size=5120)
    powers = frame_powers(
        recording_of(rate_hz=512, Fp1=samples).channels[0], frame_centres_s(0, 10)
    )
    frame = samples[64:576] - samples[64:576].mean()
    assert powers.shape == (73, 100)
    assert powers[1] == approx(
        np.abs(np.fft.rfft(frame * np.hamming(512))[1:101]) ** 2 / 512, rel=1e-3
    )
    assert band_series(powers)[1, 2] == approx(powers[1, 8:13].mean())


def test_power_is_the_same_at_any_rate():
    def alpha(rate_hz):
        wave = np.sin(2 * np.pi * 10 * np.arange(2 * rate_hz) / rate_hz)
        return frame_powers(recording_of(rate_hz=rate_hz, Fp1=wave).channels[0], np.ones(1))[0]

    assert alpha(128)[9] == approx(alpha(512)[9], rel=0.02)
    assert np.isnan(alpha(128)[63:]).all()


def test_the_running_baseline():
    assert remove_running_baseline(np.full(200, 4200.0), 128)[64:] == approx(0)
    ramp = remove_running_baseline(np.arange(200.0), 128)
    assert np.isnan(ramp[:64]).all()
    assert ramp[64:] == approx(31.5)
    gains = [size(remove_running_baseline(sine(hz), 128)) for hz in (0.5, 1.5)]
    assert gains == approx([0.72, 1.22], abs=0.02)


@pytest.mark.parametrize("band_hz", SECTIONS)
def test_the_band_filters(band_hz):
    (b0, a1, a2), section = SECTIONS[band_hz], band_section(band_hz, 128)
    assert section.tolist() == [approx([b0, 0, -b0, 1, a1, a2], abs=1e-8)]
    for hz, gain in GAINS[band_hz].items():
        slack = 0.01 if hz == 1 else 1e-4
        assert size(signal.sosfilt(section, sine(hz))) == approx(gain, abs=slack)
        assert size(band_filter(sine(hz), 128, band_hz)) == approx(gain**2, abs=2 * slack)


def test_four_sines_leave_the_middle_two_with_no_delay():
    filtered = band_filter(sine(0.5) + sine(4) + sine(6) + sine(35), 128, (2, 8))
    assert np.corrcoef(filtered, sine(4) + sine(6))[0, 1] > 0.98


@pytest.mark.parametrize(("n", "noise_uv", "left_uv"), [(41, 1, 0.156), (250, 50, 20 / 6.32)])
def test_averaging_shrinks_noise_by_the_root_of_n(n, noise_uv, left_uv):
    mean = mean_of(sine(1) + np.random.default_rng(0).normal(0, noise_uv, (n, len(TIMES_S))))
    assert np.std(mean.mean - sine(1)) == approx(left_uv, rel=0.03)
    assert np.mean((mean.lower < sine(1)) & (sine(1) < mean.upper)) == approx(0.95, abs=0.01)


def test_person_three_at_o1():
    unit = (np.arange(15) - 7) / np.std(np.arange(15), ddof=1)
    found = one_way([7.99 + unit * 3.10**0.5, 11.06 + unit * 11.94**0.5]).row
    assert (found["f"], found["df_error"]) == approx((9.40, 28), abs=0.005)
    assert found["p_value"] == approx(0.005, abs=0.0005)
    assert Anova(4.196, 1, 28).row["p_value"] == approx(0.05, abs=1e-4)
    assert change_percent(np.array(7.99), np.array(11.06)) == approx(-27.76, abs=0.01)


def test_counting_errors():
    assert counting_error(207, 249) == approx(0.17, abs=0.005)
    assert counting_error(237, 259) == approx(0.085, abs=0.0005)
