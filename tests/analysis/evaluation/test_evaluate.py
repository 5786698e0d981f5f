import json
from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.evaluation import metrics
from analysis.evaluation.evaluate import evaluate
from analysis.evaluation.schemes import SCHEMES
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import score_study
from analysis.recordings.timeline import Segment
from analysis.statistics import auc
from tests.support.viewers import SEGMENTS, SWAPPED, TRUTH, auc_of, audience, viewer

NEIGHBOURS = replace(DEFAULT, classifier="knn-mean", k=5, steady_s=0, epochs_averaged=5)
BARE = {"low": None, "high": None}


def two_videos(labels=SEGMENTS, **settings):
    first = audience(4, **settings)
    return first + [replace(v, key=f"{v.key}b", video="second", segments=labels) for v in first]


def noise(n_viewers):
    """Viewers whose features say nothing."""
    rng, features = np.random.default_rng(0), viewer(0, **BARE).features
    return [
        replace(viewer(0), key=str(i), participant=str(i), features=replace(features, video=video))
        for i, video in enumerate(rng.normal(size=(n_viewers, 60, 13)))
    ]


def test_auc_and_roc_agree_with_scikit_learn():
    from sklearn.metrics import roc_auc_score

    scores = np.random.default_rng(0).integers(0, 6, 60) + TRUTH
    pair, rates = (scores[TRUTH == 0], scores[TRUTH == 1]), np.linspace(0, 1, 2001)
    assert auc(*pair) == pytest.approx(roc_auc_score(TRUTH, scores))
    assert np.trapezoid(metrics.roc(*pair, rates), rates) == pytest.approx(auc(*pair), abs=1e-3)


def test_the_figures_are_those_of_the_studys_own_traces():
    result, traces = evaluate(audience(5), DEFAULT), score_study(audience(5), DEFAULT).traces
    scores = np.array([traces[f"k{i}"].score for i in range(5)])
    right = (scores > 0.5) == TRUTH
    assert [row["auc"] for row in result["participants"]] == [auc_of(each) for each in scores]
    assert result["balanced_accuracy"] == pytest.approx(right.mean())
    assert result["span_accuracy"] == pytest.approx(
        (right.reshape(5, 4, 15).mean(axis=2) > 0.5).mean()
    )
    assert result["ensemble_auc"] == pytest.approx(auc_of(scores.mean(axis=0)))
    assert np.trace(result["confusion"]) == right.sum()
    assert result["intervals"]["auc"][0] < result["auc"] < result["intervals"]["auc"][1]
    # 300 video seconds, and none of the 200 of calibration.
    assert (result["n_seconds"], result["chance"], "leaking" in result) == (300, 0.5, False)


@pytest.mark.parametrize("method", [DEFAULT, NEIGHBOURS], ids=["personal", "neighbours"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_scheme_finds_a_planted_state(scheme, method):
    result = evaluate(two_videos(), method, scheme)
    assert (result["scheme"], result["n_seconds"]) == (scheme, 480)
    assert result["auc"] > 0.8
    assert json.loads(json.dumps(result, allow_nan=False)) == result


@pytest.mark.parametrize("scheme", ["videos", "sessions"])
def test_what_is_held_out_teaches_nothing(scheme):
    """The second video's labels are the opposite of the first's, so each misleads the other."""
    assert evaluate(two_videos(SWAPPED, **BARE), DEFAULT, scheme)["auc"] < 0.2


@pytest.mark.parametrize("method", [DEFAULT, NEIGHBOURS], ids=["personal", "neighbours"])
@pytest.mark.parametrize("scheme", ["participants", "groups", "within"])
def test_noise_gives_chance(scheme, method):
    result = evaluate(noise(24), method, scheme)
    assert result["auc"] < 0.57
    assert result["p_value"] > 0.05


def test_shuffled_epochs_leak_and_say_so():
    result = evaluate(noise(6), replace(NEIGHBOURS, k=1), shuffled_epochs=True)
    assert result["leaking"]["auc"] > 0.8 > 0.6 > result["auc"]
    assert "leak" in result["leaking"]["scheme"]


def test_labels_that_fit_by_luck_do_not_pass_for_a_result():
    """All viewers follow one video, so the test over participants alone is often fooled."""
    rng, found = np.random.default_rng(0), []
    for _ in range(20):
        labels = rng.permutation(["low", "high"] * 6)
        segments = [Segment(5 * i, 5 * i + 5, label=label) for i, label in enumerate(labels)]
        result = evaluate([replace(each, segments=segments) for each in audience(6)], DEFAULT)
        found.append((result["p_values"]["participants"], result["p_value"]))
    over_participants, both = (np.array(found) < 0.05).sum(axis=0)
    assert both <= 2 < over_participants


def test_the_starter_model_is_never_evaluated():
    with pytest.raises(InputError, match="needs calibration spans"):
        evaluate([viewer(1, **BARE)], DEFAULT)


def test_many_classes():
    names = ("rest", "read", "rest", "read")
    segments = [replace(s, label=name) for s, name in zip(SEGMENTS, names, strict=True)]
    segments[0] = replace(segments[0], end_s=8)
    viewers = [replace(v, segments=[*segments, Segment(8, 15, label="doze")]) for v in audience(4)]
    result = evaluate(viewers, replace(NEIGHBOURS, target="states"))
    assert (result["classes"], result["chance"]) == (["doze", "read", "rest"], 1 / 3)
    assert np.sum(result["confusion"], axis=1).tolist() == [28, 120, 92]
    assert result["balanced_accuracy"] > 0.45


def test_participants_with_one_label_each_are_pooled_with_a_warning():
    viewers = [replace(v, segments=SEGMENTS[i % 2 :: 2]) for i, v in enumerate(audience(6))]
    result = evaluate(viewers, DEFAULT)
    assert result["auc"] > 0.7
    assert result["intervals"]["auc"] is None
    assert any("pool" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("segments", "scheme", "cause"),
    [
        ((), "participants", "no labelled segments"),
        (SEGMENTS[:1], "participants", "only low"),
        (SEGMENTS, "videos", "two videos"),
        (SEGMENTS, "sessions", "two labelled viewings"),
        (SEGMENTS, "epochs", "no scheme"),
    ],
)
def test_what_a_study_lacks_is_named(segments, scheme, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(audience(2, segments=segments), DEFAULT, scheme)


def test_progress_is_reported():
    shares = []
    evaluate(audience(4), DEFAULT, progress=shares.append)
    assert shares == [0.25, 0.5, 0.75, 1]
