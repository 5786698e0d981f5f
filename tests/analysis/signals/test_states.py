from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.evaluation.evaluate import evaluate
from analysis.evaluation.ranking import rank_features
from analysis.evaluation.separability import map_labels
from analysis.evaluation.som import map_shape
from analysis.methods import rankings
from analysis.methods.classifiers.margins import level_shares
from analysis.methods.examples import Examples
from analysis.methods.extract import extract_features
from analysis.methods.frozen import FrozenModel, freeze
from analysis.methods.live_state import live_state
from analysis.methods.per_viewer import PER_VIEWER
from analysis.methods.presets import TASK_DEMAND, USER_STATE, WAVELET_FOREST
from analysis.methods.reductions import REDUCTIONS
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.timeline import Segment, Timeline
from analysis.recordings.viewing import Viewing

RATE_HZ, BLOCK_S = 128, 20
STATES = {"reading": 6, "resting": 10, "talking": 20}


def recording(rhythms_hz, seed):
    """One rhythm for each block, at a gain of the person's own."""
    rng, hz = np.random.default_rng(seed), np.repeat(rhythms_hz, BLOCK_S * RATE_HZ)
    rhythm = 6 * np.sin(2 * np.pi * hz * np.arange(len(hz)) / RATE_HZ)
    noise = np.convolve(rng.normal(0, 4, len(hz)), 0.7 ** np.arange(12), "same")
    channel = Channel("Fp1", Kind.EEG, "uV", RATE_HZ, rng.uniform(0.6, 2) * (rhythm + noise))
    return Recording("simulated", (channel,))


@cache
def study(rhythms_hz, labels, method=USER_STATE, n_viewers=5):
    segments = [Segment(BLOCK_S * i, BLOCK_S * (i + 1), "", name) for i, name in enumerate(labels)]
    timeline = Timeline.from_offset(0, BLOCK_S * len(labels))
    viewings = (Viewing(recording(rhythms_hz, seed), timeline) for seed in range(n_viewers))
    return [
        Viewer(str(n), f"p{n}", "v", extract_features(viewing, method), segments)
        for n, viewing in enumerate(viewings)
    ]


def three_states():
    return study(tuple(STATES.values()), tuple(STATES))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"classifier": "five-networks"},
        {"per_viewer": "user-norm", "reduction": "lda", "n_kept": 30},
        {"per_viewer": "relative-power", "reduction": "three-way", "n_kept": 12},
        {"per_viewer": "none", "standardise": True, "reduction": "information-gain", "n_kept": 12},
    ],
    ids=str,
)
def test_each_variant_learns_three_states_from_other_people(changes):
    found = evaluate(three_states(), replace(USER_STATE, max_folds=2, **changes))
    assert found["classes"] == list(STATES)
    assert found["balanced_accuracy"] > 0.8
    assert found["normalised_loss"] == pytest.approx(1.5 * (1 - found["balanced_accuracy"]))
    says_so = any("own video seconds" in note for note in found["notes"])
    assert says_so == changes.get("per_viewer", "norm").endswith("norm")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"classifier": "five-networks-regression"},
        {"classifier": "least-squares", "reduction": "correlation", "n_kept": 6},
    ],
    ids=str,
)
def test_each_predictor_of_demand_works_after_a_trip_through_a_file(changes):
    method = replace(TASK_DEMAND, **changes)
    *taught, newcomer = study((10, 20, 20), ("low", "high", "overload"))
    model = FrozenModel.from_bytes(freeze(taught, method).to_bytes())
    trace = score_study([newcomer], method, frozen=model).traces[newcomer.key]
    assert trace.classes == ("low", "high")
    assert trace.score[:20].mean() < 0.3 < 0.7 < trace.score[20:].mean()


def test_graded_demand_puts_medium_in_the_middle():
    viewers = study((6, 10, 20), ("low", "medium", "high"))
    viewers = [replace(viewers[0], segments=viewers[0].segments[1:]), *viewers[1:]]
    found = evaluate(viewers, replace(TASK_DEMAND, target="graded-demand"))
    assert found["demand"]["rating_agreement"] == {"low": 0.75, "medium": 1, "high": 1}
    assert found["balanced_accuracy"] > 0.8
    assert found["demand"]["correlation"] > 0.85


def test_a_regression_keeps_its_order_and_its_nearest_level():
    predicted = np.array([-3, -1, 0.2, 0.3, 0.7, 0.8, 2, 5])
    shares = level_shares(predicted, levels := np.array([0, 0.5, 1]))
    assert shares.argmax(axis=1).tolist() == [0, 0, 0, 1, 1, 2, 2, 2]
    assert (np.diff(shares @ levels) > 0).all()
    assert (shares @ levels)[2:6] == pytest.approx(predicted[2:6])


@pytest.mark.parametrize("changes", [{"classifier": "least-squares"}, {"reduction": "correlation"}])
def test_what_needs_levels_refuses_states(changes):
    with pytest.raises(InputError, match="needs levels"):
        score_study(three_states(), replace(USER_STATE, **changes))


@pytest.mark.parametrize("labels", [("", ""), ("reading", "")])
def test_states_need_two_labels(labels):
    scores = score_study(study((6, 10), labels, n_viewers=2), USER_STATE)
    assert not scores.traces
    assert "label segments of two kinds" in scores.problems["0"]


def test_a_viewers_own_labels_never_reach_their_states():
    own, *others = three_states()
    swapped = [replace(s, label=x) for s, x in zip(own.segments, reversed(STATES), strict=True)]
    before, after = (
        score_study([viewer, *others], USER_STATE).traces
        for viewer in (own, replace(own, segments=swapped))
    )
    assert np.array_equal(before["0"].shares, after["0"].shares)
    assert not np.array_equal(before["1"].shares, after["1"].shares)


def test_calibration_sets_the_scale_where_there_is_one():
    low, high = np.array([[0.0, np.nan]] * 3), np.array([[4.0, np.nan]])
    scale = PER_VIEWER["calibration-norm"](low, high, np.array([[100.0, 10], [300, 30]]))
    assert scale(np.array([[6.0, 40]])).tolist() == [[2, 2]]


def test_the_live_state_follows_the_latest_seconds():
    model = freeze(three_states(), USER_STATE)
    for now, hz in STATES.items():
        so_far = recording([*(other for other in STATES.values() if other != hz), hz], seed=9)
        assert live_state(model, so_far) == now
    so_far.channels[0].samples[-3 * RATE_HZ :] = np.nan
    assert live_state(model, so_far) is None


def test_the_three_criteria_by_hand():
    values = np.array([[0.0, 0, 5], [1, 2, 5], [4, 1, 5], [5, 3, 5]])
    examples = Examples(values, np.array([0, 0, 1, 1]), np.zeros(4, int), ("low", "high"))
    gini, gain, negated = rankings.merits(examples)
    assert gini == pytest.approx([0.5, 0.5 - 0.75 * 4 / 9, 0])
    assert gain == pytest.approx([1, 0.31128, 0], abs=1e-5)
    assert (-negated).tolist() == [0.25, 2, np.inf]


def test_the_discriminant_keeps_a_feature_that_only_cancels_noise():
    noise, targets = np.random.default_rng(0).normal(size=(400, 4)), np.arange(400) % 2
    noise[:, 3] = targets + noise[:, 1] + 0.1 * noise[:, 3]
    examples = Examples(noise, targets, 0 * targets, ("a", "b"))
    assert REDUCTIONS["lda"](examples, (), replace(USER_STATE, n_kept=2)).tolist() == [1, 3]


def test_the_ranking_finds_the_band_and_shows_what_rests_on_gamma():
    found = rank_features(study((0, 40, 0, 40), ("low", "high") * 2, WAVELET_FOREST, 3))
    assert max(found["bands"], key=lambda band: band["share"])["band"] == "gamma"
    assert {each["band"] for each in found["features"][:10]} == {"gamma"}
    accuracy = found["accuracy"]
    assert accuracy["with_gamma"]["auc"] > 0.95 > 0.8 > accuracy["without_gamma"]["auc"]


def test_the_map_separates_real_states_and_shows_two_names_for_one():
    found = map_labels(study((10, 20, 20), ("a", "b", "c")))
    a, b, _ = found["taken_for"]
    assert a[0] > 0.8
    assert min(b[1], b[2]) > 0.25
    assert np.sum(found["hits"]) == found["n_examples"] == 5 * 3 * BLOCK_S
    assert map_shape(400, np.array([16.0, 4])) == (7, 14)
    assert map_labels(three_states()[:1])["balanced_accuracy"] is None
