"""Worked values and feature counts for Belle (2012) and Honal (2005)."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.evaluation import levels, metrics
from analysis.features import ecg_wavelets
from analysis.features.beat_shape import autonomic_features
from analysis.features.epochs import Epochs
from analysis.features.spectrum import NAMES, half_hertz_powers
from analysis.features.statistics import STATISTICS, cross_level_entropy, describe
from analysis.features.stockwell import stockwell
from analysis.methods.classifiers.forests import forest_sizes
from analysis.methods.extract import extract_features
from analysis.methods.presets import ECG_FOREST, USER_STATE
from analysis.methods.reductions import REDUCTIONS
from analysis.recordings.recording import Channel, Kind
from tests.support import bodies


def statistics_of(values):
    return dict(zip(STATISTICS, describe(np.array([values]))[0], strict=True))


def test_the_statistics_of_the_worked_vector():
    expected = {
        "minimum": 1, "maximum": 9, "mean": 4, "median": 3.5, "range": 8, "energy": 136,
        "power": 22.6667, "slope": 1.4, "sd": 2.8284, "log_variance": 3, "skewness": 0.8714,
        "kurtosis": 2.715, "mobility": 0.7803, "complexity": 1.5948, "fourier_mean": 9.0817,
        # The mean-removed products at lags 0 to 5 are 40, -9, 14, -17, 2 and -10.
        "autocorrelation_sum": 92 / 40, "autocovariance_mean": 92 / 36,
        "entropy": np.log2(6), "distribution_variance": np.var([1 / 6] * 6 + [0] * 10, ddof=1),
    }  # fmt: skip
    assert statistics_of([2, 4, 1, 5, 3, 9]) == pytest.approx(expected, abs=1e-4)


def test_a_negative_root_or_a_constant_gives_zero_and_never_nan():
    assert statistics_of([1, 2, 4, 7, 11])["complexity"] == 0
    for constant in (0, 0.1):
        found = statistics_of([constant] * 7)
        assert np.isfinite(list(found.values())).all()
        assert found["skewness"] == found["mobility"] == found["entropy"] == 0


def test_cross_level_entropy_squares_the_details():
    found = cross_level_entropy(np.array([[1.0, 3]]), [np.array([[-4.0, -2]])])
    assert found == pytest.approx([-0.25 * np.log(0.25)])


def test_rmssd():
    beats_s, window_s = np.cumsum([0, 0.8, 0.81, 0.79, 0.82]), np.array([[0], [10]])
    assert autonomic_features(beats_s, window_s, window_s)[0, 3] == pytest.approx(21.6025, abs=1e-4)


@pytest.mark.parametrize(
    ("n_features", "sizes"), [(210, (11, 31)), (281, (12, 39)), (394, (12, 50)), (396, (12, 50))]
)
def test_forest_sizes(n_features, sizes):
    assert forest_sizes(n_features) == sizes


def test_each_family_has_its_published_count():
    counts = {
        "band-wavelets": 210, "beat-shape": 153, "autonomic": 6, "stockwell": 27,
        "dual-tree": 210, "ecg-wavelet": 115, "heat-flux": 18, "spectrum": 90,
    }  # fmt: skip
    found = extract_features(
        bodies.viewing(1), replace(ECG_FOREST, families=tuple(counts), step_s=10)
    )
    families = [name.split("/")[1] for name in found.names]
    assert {family: families.count(family) for family in families} == counts
    assert len(set(found.names)) == len(found.names)
    # Half a minute is too short for these, and only for these.
    missing = {name.split("/")[2] for name in np.array(found.names)[np.isnan(found.video).any(0)]}
    assert missing == {"LF power", "HF power", "LF over HF"}


def test_stockwell_matches_its_formula():
    x = np.random.default_rng(0).normal(size=256)
    spectrum, m, n = np.fft.fft(x) / 256, np.arange(-128, 128), 2 * 9
    terms = spectrum[(m + n) % 256] * np.exp(-2 * np.pi**2 * m**2 / n**2)
    direct = np.abs(np.exp(2j * np.pi * np.outer(np.arange(256), m) / 256) @ terms)
    assert stockwell(x[None], 128)[0, 9 - 1] == pytest.approx(direct, abs=1e-5)


def test_the_dual_tree_matches_the_dtcwt_package():
    """The expected values are those of dtcwt 0.14 with near_sym_b and qshift_b."""
    details, low = ecg_wavelets.dual_tree(np.sin(np.arange(128)[None] ** 2 / 50))
    expected = [
        0.00468335, 0.00497147, 0.05620745, 0.06872802, -1.22924539, 0.78864047, 0.01515691,
        -0.40688080, -0.02272055, -0.09740340, 0.25670239,
    ]  # fmt: skip
    assert [array[0, 1] for array in (*details, low)] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("rate_hz", [128, 256, 500])
def test_the_spectrum_of_a_unit_sine_is_the_same_at_any_rate(rate_hz):
    sine = np.sin(2 * np.pi * 10 * np.arange(10 * rate_hz) / rate_hz)
    starts_s, channel = np.arange(9.0), Channel("Fp1", Kind.EEG, "uV", rate_hz, sine)
    epochs = Epochs(channel, starts_s, 2, 0 * starts_s, 0 * starts_s + 10, rate_hz / 2)
    expected = np.zeros((9, 90))
    expected[:, 19:22] = 4096, 16384, 4096
    assert half_hertz_powers(epochs, USER_STATE)[1] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("bins", "n"), [(5, 288), (7, 208), (10, 144), (12, 128), (45, 32)])
def test_frequency_averages_stay_within_each_of_16_channels(bins, n):
    names = [f"eeg{channel}/spectrum/{name}" for channel in range(16) for name in NAMES]
    mixing = REDUCTIONS["frequency-average"](None, names, replace(USER_STATE, bins_averaged=bins))
    assert np.repeat(np.arange(16), 90) @ mixing == pytest.approx(np.repeat(np.arange(16), n // 16))


def test_accuracy_and_loss_of_the_published_confusion_matrix():
    counts = [
        [44, 16, 10, 5, 3, 0], [49, 65, 25, 0, 4, 3], [31, 14, 77, 10, 29, 7],
        [34, 15, 29, 100, 11, 32], [4, 0, 4, 3, 73, 3], [0, 0, 8, 14, 8, 92],
    ]  # fmt: skip
    accuracy = metrics.balanced_accuracy(np.array(counts))
    assert accuracy == pytest.approx(0.58555, abs=1e-5)
    assert levels.normalised_loss(accuracy, 6) == pytest.approx(0.49734, abs=1e-5)
    assert round(levels.normalised_loss(0.708, 6), 2) == 0.35
    assert round(levels.normalised_loss(0.886, 3), 2) == 0.17


def test_level_figures_count_each_level_equally():
    truth, predicted = np.array([1.0, 1, 1, 2]), np.array([1.2, 0.8, 1.6, 1.9])
    counts = metrics.confusion(truth.astype(int) - 1, predicted.round().astype(int) - 1, 2)
    assert metrics.balanced_accuracy(counts) == pytest.approx(0.8333, abs=1e-4)
    tripled = np.corrcoef([1, 1, 1, 2, 2, 2], [1.2, 0.8, 1.6, 1.9, 1.9, 1.9])[0, 1]
    expected = {"balanced_rmse": 0.27988, "correlation": tripled, "slope": 0.7, "intercept": 0.5}
    assert levels.level_figures(truth, predicted) == pytest.approx(expected, abs=1e-5)


def test_agreement_between_two_ratings():
    first, second = np.repeat([1, 1, 0], [484, 173, 88]), np.repeat([1, 0, 1], [484, 173, 88])
    assert round(levels.rating_agreement(first, second, 1), 2) == 0.74
    assert levels.rating_agreement(first, second, 2) is None


def test_the_paired_test_of_the_published_ica_gain():
    without, with_ica = [86.4, 93.2, 95.7, 97.6, 92.8, 94.7], [92.3, 94.2, 97.1, 97.6, 93.8, 94.7]
    assert round(metrics.p_above(np.subtract(with_ica, without), 0), 3) == 0.073
