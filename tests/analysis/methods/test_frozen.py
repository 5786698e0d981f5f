import base64
import json
import pickle
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.methods.frozen import FrozenModel, freeze
from analysis.methods.presets import DEFAULT, GF
from analysis.methods.scoring import score_study
from tests.support.viewers import SWAPPED, auc_of, audience, viewer

NAMES = ("personal", "knn-mean", "knn-vote", "knn-distance", "logistic", "svm", "forest", "network")


@cache
def frozen_with(classifier):
    return freeze(audience(4), replace(DEFAULT, classifier=classifier, n_trees=5, normalise=True))


def scored(frozen, *viewers):
    return score_study(viewers, frozen.method, frozen=frozen)


def with_array(classifier, name, change):
    document = json.loads(frozen_with(classifier).to_bytes())
    array = change(frozen_with(classifier).model.arrays[name].copy())
    document["arrays"][name] = {
        "type": "integer" if array.dtype.kind == "i" else "float",
        "shape": array.shape,
        "data": base64.b64encode(array.tobytes()).decode(),
    }
    return json.dumps(document).encode()


@pytest.mark.parametrize("classifier", NAMES)
def test_an_exported_model_scores_a_stranger_as_the_original_does(classifier):
    frozen = frozen_with(classifier)
    imported = FrozenModel.from_bytes(frozen.to_bytes())
    score = scored(imported, viewer(9)).traces["k9"].score
    assert score == pytest.approx(scored(frozen, viewer(9)).traces["k9"].score, abs=1e-6)
    assert auc_of(score) > 0.75
    assert imported.describe() == frozen.describe()


def test_the_other_study_teaches_a_frozen_model_nothing():
    frozen = frozen_with("personal")
    alone, joined = (
        scored(frozen, viewer(9)),
        scored(frozen, viewer(9), viewer(8, segments=SWAPPED)),
    )
    assert np.array_equal(alone.traces["k9"].score, joined.traces["k9"].score)
    assert joined.training_keys == ()


def test_those_whose_labels_trained_it_are_not_scored():
    later = replace(viewer(9), key="later", participant=viewer(0).participant)
    scores = scored(frozen_with("personal"), viewer(0), later, viewer(8))
    assert (set(scores.traces), set(scores.problems)) == ({"k8"}, {"k0", "later"})


def test_features_of_another_method_are_refused():
    with pytest.raises(InputError, match="features of its own"):
        score_study([viewer(9, GF)], GF, frozen=frozen_with("personal"))


@pytest.mark.parametrize("method", [DEFAULT, GF], ids=lambda each: each.name)
def test_a_study_with_nothing_to_learn_cannot_be_frozen(method):
    with pytest.raises(InputError, match="nothing to save"):
        freeze([viewer(1, method, low=None, high=None, segments=())], method)


@pytest.mark.parametrize(
    "data",
    [b"", b"[]", b"[" * 100_000, b"\xff\xfe\x00", b'{"format": "other"}', pickle.dumps({})],
    ids=range(6),
)
def test_other_files_are_refused(data):
    with pytest.raises(InputError, match="not a model"):
        FrozenModel.from_bytes(data)


@pytest.mark.parametrize(
    ("classifier", "name", "change"),
    [
        ("forest", "left", lambda a: np.where(a > 0, 0, a)),
        ("forest", "right", lambda a: a + 10**6),
        ("forest", "feature", lambda a: a + 13),
        ("forest", "roots", lambda a: a - 1),
        ("forest", "roots", lambda a: a.astype(float)),
        ("forest", "shares", lambda a: a * 5),
        ("logistic", "weights", lambda a: a * np.nan),
        ("logistic", "weights", lambda a: a[1:]),
        ("logistic", "offsets", lambda a: a[:, None]),
        ("knn-mean", "members", lambda a: a * [1, 0]),
        ("personal", "scatter", lambda a: -a),
        ("personal", "scatter", lambda a: np.ones_like(a) * 2 - np.eye(len(a))),
        ("personal", "people", lambda a: a * 0 - 3),
    ],
)
def test_tampered_arrays_are_refused(classifier, name, change):
    FrozenModel.from_bytes(with_array(classifier, name, lambda array: array))
    with pytest.raises(InputError, match="damaged"):
        FrozenModel.from_bytes(with_array(classifier, name, change))


JUNK = st.sampled_from([None, True, -1, 0, 2, 1e300, 10**30, "", "states", [], [-1], ["low"], {}])


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.sampled_from(["personal", "forest", "knn-distance"]), st.data())
def test_any_changed_part_is_refused_or_scores_in_range(classifier, data):
    part = document = json.loads(frozen_with(classifier).to_bytes())
    key = data.draw(st.sampled_from(list(part)))
    while isinstance(part[key], dict) and part[key] and data.draw(st.integers(0, 3)):
        part = part[key]
        key = data.draw(st.sampled_from(list(part)))
    part[key] = data.draw(JUNK)
    with suppress(InputError):
        traces = scored(FrozenModel.from_bytes(json.dumps(document).encode()), viewer(9)).traces
        assert not any((abs(trace.score - 0.5) > 0.5).any() for trace in traces.values())
