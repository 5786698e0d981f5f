import json
from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.evaluation import selection
from analysis.evaluation.evaluate import evaluate
from analysis.evaluation.sweep import SUGGESTED_GRIDS, combine, expand_grid, run_unit
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT, DWT, GF
from tests.support.viewers import SEGMENTS, SWAPPED, audience, signal_uv, viewing_of

NEIGHBOURS = replace(DEFAULT, classifier="knn-mean", steady_s=0)


def through_json(value):
    return json.loads(json.dumps(value, allow_nan=False))


def test_the_suggested_grids_expand():
    sizes = {name: len(expand_grid(GF, grid)) for name, grid in SUGGESTED_GRIDS.items()}
    assert sizes["The five switches"] == 32
    assert min(sizes.values()) > 1


def test_spike_distance_and_centre_become_thresholds():
    (changes,) = expand_grid(GF, {"spike_distance_uv": [100, 100.0], "spike_centre_uv": [-10]})
    assert changes == {"remove_spikes": True, "spike_low_uv": -60, "spike_high_uv": 40}


@pytest.mark.parametrize(
    "grid",
    [
        {},
        ["k"],
        {"k": []},
        {"k": 5},
        {"k": [0]},
        {"name": ["x"]},
        {"spike_centre_uv": ["a"]},
        {"k": list(range(1, 100)), "epochs_averaged": [1, 2, 3]},
    ],
)
def test_bad_grids_are_refused(grid):
    with pytest.raises(InputError):
        expand_grid(GF, grid)


def test_a_sweep_finds_the_better_setting_and_agrees_with_evaluate():
    grid = expand_grid(NEIGHBOURS, {"k": [1, 25], "epochs_averaged": [1, 5]})
    units = [through_json(run_unit(audience(6), NEIGHBOURS, changes)) for changes in grid]
    result = through_json(combine(units, by="auc"))
    assert result["winner"]["changes"] == {"k": 25, "epochs_averaged": 5}
    expected = evaluate(audience(6), Method.from_dict(result["winner"]["method"]), "groups")
    assert result["settings"][-1]["auc"] == pytest.approx(expected["auc"])
    assert len(result["nested"]["participants"]) == 6


def test_a_group_has_no_say_in_the_setting_that_scores_it():
    first, *others = audience(6)
    before, after = (
        run_unit([each, *others], NEIGHBOURS, {})
        for each in (first, replace(first, segments=SWAPPED))
    )
    assert first.participant in before["groups"][0]
    assert after["inner"][0] == before["inner"][0]
    assert after["inner"][1] != before["inner"][1]


def test_the_nested_figure_is_not_flattered_by_the_choice():
    """Each setting sees different noise, so the best of them is only the luckiest."""
    rng, units = np.random.default_rng(1), []
    for k in range(5, 35):
        viewers = [
            replace(each, features=replace(each.features, video=rng.normal(size=(60, 13))))
            for each in audience(5, low=None, high=None)
        ]
        units.append(run_unit(viewers, DEFAULT, {"k": k}))
    result = combine(units, by="auc")
    assert max(row["auc"] for row in result["settings"]) > 0.6
    assert result["nested"]["auc"] < max(row["auc"] for row in result["settings"]) - 0.05


def test_a_setting_that_fails_does_not_stop_the_others():
    units = [run_unit(audience(n), DEFAULT, {"k": n}) for n in (2, 3, 4)]
    problems = [row["problem"] for row in combine(units)["settings"]]
    assert "needs 3 viewers" in problems[0]
    assert "same viewers" in problems[1]
    assert problems[2] is None
    with pytest.raises(InputError, match="needs 3 viewers"):
        combine(units[:1])


def test_spike_thresholds_include_the_histograms_lower_edge():
    body = np.linspace(-50, 30, 51_200)
    found = selection.spike_thresholds(np.append(body, [-500, 500]), 512, 1)
    assert found == pytest.approx((-50, 30), abs=1)


def test_the_threshold_report_shows_an_outlier_and_drift():
    gains = [1, 1.04, 1.08, 1.12, 3, 1.2, 1.24, 1.28]
    found = [selection.noise_thresholds(viewing_of(gain * signal_uv(1))) for gain in gains]
    report = through_json(selection.threshold_report([{**x, "id": i} for i, x in enumerate(found)]))
    assert [each["id"] for each in report["recordings"] if each["outlier"]] == [4]
    assert report["drift"]["found"]
    assert GF.changed(report["changes"]).spike_high_uv == report["high_uv"] > 10
    assert found[0]["high_uv"] == sorted(found[0]["high_uv"])
    shuffled = selection.threshold_report([found[i] for i in (3, 7, 0, 5, 1, 6, 2)])
    assert not shuffled["drift"]["found"]


def test_the_wavelet_grid_follows_each_band_down_to_its_level():
    sample = selection.wavelet_sample(viewing_of(signal_uv(1)), SEGMENTS, DWT)
    report = through_json(selection.wavelet_report([through_json(sample)]))
    assert [np.shape(band["grid"]) for band in report["bands"]] == [(21, 10)] * 5
    assert DWT.changed(report["changes"]).wavelet in report["wavelets"]
    haar = [band["grid"][report["wavelets"].index("db1")][:8] for band in report["bands"]]
    assert np.argmax(haar, axis=1).tolist() == sorted(np.argmax(haar, axis=1), reverse=True)
    assert np.argmax(haar[0]) > np.argmax(haar[-1])


def test_an_inner_maximum_is_preferred_to_the_edge():
    grid = np.array([[1.0, 3, 2, 9], [1, 2, 5, 4], [1, 2, 6, 7]])
    assert selection.best_in_grid(grid) == {
        "wavelet": "bior1.5",
        "level": 3,
        "highest_at_edge": True,
    }


def test_the_wavelet_tool_needs_both_classes():
    with pytest.raises(InputError, match="low and high"):
        selection.wavelet_sample(viewing_of(signal_uv(1), high=None), (), DWT)
