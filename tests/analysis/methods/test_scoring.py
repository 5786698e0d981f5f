from dataclasses import replace

import numpy as np
import pytest

from analysis.methods.baseline import apply_threshold, find_threshold
from analysis.methods.classifiers import CLASSIFIERS
from analysis.methods.examples import Examples
from analysis.methods.extract import extract_features
from analysis.methods.presets import DEFAULT, DFT, DWT, GF
from analysis.methods.scoring import Viewer, score_study
from analysis.methods.sessions import layout_of, prepare
from analysis.methods.smoothing import average_epochs, steady
from tests.support.viewers import (
    SEGMENTS,
    SWAPPED,
    TRUTH,
    auc_of,
    audience,
    signal_uv,
    viewer,
    viewing_of,
)

METHODS = pytest.mark.parametrize("method", [DEFAULT, DFT, DWT, GF], ids=lambda each: each.name)
BARE = {"low": None, "high": None}


@METHODS
@pytest.mark.parametrize("labels", [SWAPPED, SEGMENTS[:1], ()], ids=["swapped", "one", "none"])
def test_a_viewers_own_labels_cannot_change_their_trace(method, labels):
    """The participant has two sessions, and the labels of both change."""
    first, second, *others = audience(4, method)
    own = [first, replace(second, participant=first.participant, video="other")]
    before = score_study([*own, *others], method).traces
    after = score_study([*(replace(each, segments=labels) for each in own), *others], method).traces
    assert all(np.array_equal(after[each.key].score, before[each.key].score) for each in own)
    assert not np.array_equal(after[others[0].key].score, before[others[0].key].score)


@METHODS
def test_neither_order_nor_keys_matter(method):
    viewers = audience(4, method)
    renamed = [replace(each, key=f"z{-i}", video="7") for i, each in enumerate(viewers)]
    before, after = score_study(viewers, method), score_study(renamed[::-1], method)
    for one, other in zip(viewers, renamed, strict=True):
        assert np.array_equal(before.traces[one.key].score, after.traces[other.key].score)


def test_other_viewers_time_course_is_not_borrowed():
    first, *others = audience(4, segments=())
    backwards = [
        replace(v, features=replace(v.features, video=v.features.video[::-1])) for v in others
    ]
    traces = [
        score_study([first, *each], DEFAULT).traces[first.key] for each in (others, backwards)
    ]
    assert np.array_equal(traces[0].score, traces[1].score)


@pytest.mark.parametrize("method", [DEFAULT, DFT], ids=lambda each: each.name)
def test_the_first_viewer_is_scored_from_their_own_calibration(method):
    scores = score_study([viewer(1, method)], method)
    trace = scores.traces["k1"]
    assert (trace.calibrated, trace.starter, scores.training_keys) == (True, False, ("k1",))
    assert auc_of(trace.score) > 0.75
    assert trace.score[TRUTH == 0].mean() < 0.5 < trace.score[TRUTH == 1].mean()


def test_a_mixed_study_scores_everyone():
    viewers = [viewer(0), viewer(1, **BARE), viewer(2, high=None), viewer(3, low=None), viewer(4)]
    traces = score_study([replace(each, segments=()) for each in viewers], DEFAULT).traces
    assert [traces[f"k{i}"].calibrated for i in range(5)] == [True, False, True, False, True]
    assert all(auc_of(trace.score) > 0.8 and not trace.starter for trace in traces.values())


@pytest.mark.parametrize("method", [DEFAULT, DFT], ids=lambda each: each.name)
def test_a_persons_calibration_serves_their_other_session(method):
    second = replace(viewer(1, method, **BARE), key="again", video="other")
    trace = score_study([viewer(1, method), second], method).traces["again"]
    assert not trace.starter
    assert auc_of(trace.score) > 0.75


def test_labelled_segments_alone_train_a_study():
    right, wrong = (
        score_study(audience(4, segments=labels, **BARE), DEFAULT).traces["k0"]
        for labels in (SEGMENTS, SWAPPED)
    )
    assert auc_of(right.score) > 0.8 > 0.2 > auc_of(wrong.score)


def test_devices_of_different_rates_share_a_study():
    viewers = [viewer(0, DFT), viewer(1, DFT, rate_hz=512), viewer(2, DFT, rate_hz=250)]
    traces = score_study(viewers, DFT).traces
    assert [bool(np.isfinite(trace.score).all()) for trace in traces.values()] == [True] * 3


@pytest.mark.parametrize("method", [DEFAULT, GF], ids=lambda each: each.name)
def test_with_nothing_to_learn_from_the_starter_scores(method):
    """A lone viewer's labels are their own, so they do not count."""
    scores = score_study([viewer(1, method, **BARE)], method)
    trace = scores.traces["k1"]
    assert (trace.starter, trace.calibrated, scores.training_keys) == (True, False, ())
    assert 0.4 < trace.score.mean() < 0.6
    assert trace.score.std() > 0.03


@pytest.mark.parametrize(
    ("gain", "step", "slack"), [(1.5, 1, 0.08), (0.3, 1, 0.2), (1, 2, 0.08), (1, 4, 0.08)]
)
def test_the_starter_hardly_depends_on_gain_or_rate(gain, step, slack):
    """At a low gain, blinks are too small in uV to be found and removed."""
    from scipy.signal import resample_poly

    def starter(signal, rate_hz):
        features = extract_features(viewing_of(signal, rate_hz=rate_hz, **BARE), DEFAULT)
        return score_study([Viewer("k", "p", "v", features)], DEFAULT).traces["k"].score

    signal = signal_uv(1, 512)
    other = starter(gain * resample_poly(signal, 1, step), 512 / step)
    assert other == pytest.approx(starter(signal, 512), abs=slack)


def test_the_calibration_auc_is_held_out():
    """Halves of one state cannot be told apart, though a model fitted to them would seem to."""
    rng = np.random.default_rng(0)
    found = []
    for _ in range(20):
        low, high = rng.normal(size=(2, 20, 13))
        alike = replace(viewer(1), features=replace(viewer(1).features, low=low, high=high))
        found.append(score_study([alike], DEFAULT).traces["k1"].calibration_auc)
    assert np.mean(found) == pytest.approx(0.5, abs=0.08)
    assert score_study([viewer(1)], DEFAULT).traces["k1"].calibration_auc > 0.7


def test_the_baselines_of_the_worked_example():
    low, high = np.array([0.2, 0.4]), np.array([0.6, 1.0])
    found = [find_threshold(low, high, each) for each in ("none", "single", "double")]
    assert found == [None, 0.4, pytest.approx(0.55)]
    assert apply_threshold(np.array([0, 0.2, 0.4, 1]), 0.4).tolist() == [0, 0.25, 0.5, 1]


def test_a_threshold_at_the_end_of_the_scale_still_scores_one_half():
    raw = np.array([0, 1, np.nan])
    np.testing.assert_equal(apply_threshold(raw, 1), [0, 0.5, np.nan])
    np.testing.assert_equal(apply_threshold(raw, 0), [0.5, 1, np.nan])


def test_a_baseline_moves_the_score_and_not_the_raw_trace():
    none, single, double = (
        score_study(audience(3, DFT), replace(DFT, baseline=each)).traces["k0"]
        for each in ("none", "single", "double")
    )
    assert np.array_equal(none.score, single.raw)
    assert np.array_equal(single.score > 0.5, single.raw > single.threshold)
    assert none.threshold == 0.5
    assert single.threshold > double.threshold


def test_training_epochs_are_not_averaged_across_segments():
    steps = replace(viewer(1).features, video=np.tile(TRUTH[:, None], 13).astype(float))
    viewers, method = [replace(viewer(1), features=steps)], replace(GF, epochs_averaged=5)
    examples = prepare(viewers, method, layout_of(viewers, method))[0][0].labelled(method)
    assert np.array_equal(examples.values[:, 0], examples.targets)


def test_averaging_takes_exactly_as_many_epochs_as_asked():
    averaged = average_epochs(np.array([[1.0], [3], [np.nan], [5], [9]]), 2)
    np.testing.assert_equal(averaged[:, 0], [1, 2, np.nan, 5, 7])


def test_smoothing_removes_noise_and_keeps_an_edge():
    odds = np.repeat([-3.0, 3.0], 30) + np.random.default_rng(0).normal(0, 1.5, (40, 60))
    highs = 1 / (1 + np.exp(-odds))
    smoothed = np.array([steady(np.column_stack([1 - h, h]), np.zeros(60), 6)[:, 1] for h in highs])
    assert smoothed[:, 5:25].std() < highs[:, 5:25].std() / 2
    assert smoothed[:, 29].mean() < 0.2 < 0.8 < smoothed[:, 30].mean()


def test_smoothing_stops_at_a_seek():
    runs, shares = np.repeat([0, 1], 10), np.full((20, 2), 0.5)
    shares[10:] = 0.1, 0.9
    assert steady(shares, runs, 6)[:10] == pytest.approx(0.5, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "high_share"), [("knn-mean", 1 / 3), ("knn-vote", 0), ("knn-distance", 1)]
)
def test_the_three_neighbour_rules(name, high_share):
    """Two of the three nearest are low, but the third low point is far away."""
    points = np.array([1.0, 2, 50, 90, 90, 90, 3, 4, 5, 90, 90, 90])[:, None]
    targets = np.repeat([0, 1], 6)
    classifier, method = CLASSIFIERS[name], replace(GF, k=3)
    arrays = classifier.fit(Examples(points, targets, targets, ("low", "high")), method)
    assert classifier.predict(arrays, np.zeros((1, 1)), method)[0, 1] == pytest.approx(high_share)


def test_the_forest_in_arrays_equals_scikit_learns():
    from sklearn.ensemble import RandomForestClassifier

    rng = np.random.default_rng(0)
    values, fresh, targets = rng.normal(size=(90, 4)), rng.normal(size=(700, 4)), np.arange(90) % 3
    forest, method = CLASSIFIERS["forest"], replace(GF, n_trees=7)
    arrays = forest.fit(Examples(values, targets, targets, ("a", "b", "c")), method)
    theirs = RandomForestClassifier(7, random_state=0).fit(values, targets).predict_proba(fresh)
    assert forest.predict(arrays, fresh, method) == pytest.approx(theirs)
