import json

import pytest

from analysis.errors import InputError
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT, GF, PRESETS, get_method


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_survives_json(name):
    method = get_method(name)
    assert Method.from_dict(json.loads(json.dumps(method.to_dict()))) == method


def test_settings_that_act_on_cached_features_keep_the_key():
    changes = {"k": 5, "classifier": "svm", "baseline": "none", "epochs_averaged": 7, "name": "x"}
    assert GF.changed(changes).feature_key == GF.feature_key


def test_a_whole_number_means_the_same_however_it_is_written():
    assert (
        GF.changed({"window_s": 2, "k": 5.0}).to_dict()
        == GF.changed({"window_s": 2.0, "k": 5}).to_dict()
    )
    assert GF.changed({"window_s": 2}).feature_key == GF.changed({"window_s": 2.0}).feature_key


@pytest.mark.parametrize(
    "changes",
    [
        {"k": 0},
        {"k": 2.5},
        {"k": True},
        {"k": "5"},
        {"k": 10**400},
        {"window_s": float("nan")},
        {"window_s": 60, "step_s": 0.25},
        {"rate_hz": 8},
        {"hann": 1},
        {"classifier": "os.system"},
        {"classifier": ["svm"]},
        {"families": []},
        {"families": "bands"},
        {"statistics": [{}]},
        {"wavelet_levels": [1, 2]},
        {"colour": "red"},
        {"name": None},
        {"format": 2},
    ],
)
def test_bad_settings_are_refused(changes):
    with pytest.raises(InputError):
        Method.from_dict(DEFAULT.to_dict() | changes)


def test_an_unknown_method_lists_the_known_ones():
    with pytest.raises(InputError, match="default, dft, dwt, gf"):
        get_method("best")
