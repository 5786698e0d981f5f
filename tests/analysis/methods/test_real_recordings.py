"""Floors that the published data must keep. The figures are in docs/benchmarks.md."""

import json
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from analysis.audience.moments import find_moments
from analysis.evaluation.evaluate import evaluate
from analysis.folder.scoring import folder_viewers
from analysis.folder.study import open_study
from analysis.methods import starter
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import score_study
from analysis.recordings.timeline import Segment
from benchmarks import accuracy, contrasts
from benchmarks.labelled import from_calibration
from scripts import build_starter_model
from tests.shared_data import DATA, needs_data

pytestmark = needs_data


@cache
def viewers(*channels):
    with open_study(DATA / "rest-and-sums") as folder:
        return folder_viewers(folder, DEFAULT, channels)[0]


def test_calibration_alone_meets_the_targets_and_a_second_channel_helps():
    one, two = (from_calibration(viewers(*names), DEFAULT) for names in (["Fp1"], ["Fp1", "Fp2"]))
    assert two.viewer_auc > one.viewer_auc >= 0.90
    assert one.ensemble_auc >= 0.98


def test_the_audiences_peaks_are_the_blocks_of_arithmetic():
    traces = score_study([replace(each, segments=()) for each in viewers("Fp1")], DEFAULT).traces
    moments = find_moments(np.array([trace.score for trace in traces.values()]))
    peaks = sorted((each.start_s, each.end_s) for each in moments if each.kind == "peak")
    assert np.array(peaks) == pytest.approx(np.array([(30, 50), (80, 100)]), abs=4)


def test_shuffled_labels_give_chance():
    labels = np.random.default_rng(0).permutation(["low", "high"] * 60)
    segments = [Segment(second, second + 1, label=label) for second, label in enumerate(labels)]
    result = evaluate([replace(each, segments=segments) for each in viewers("Fp1")], DEFAULT)
    assert result["auc"] == pytest.approx(0.5, abs=0.08)
    assert result["p_value"] > 0.05


@pytest.mark.slow
def test_the_starter_model_is_what_its_script_would_build():
    stored = json.loads(starter.FILE.read_text(encoding="utf-8"))

    built = build_starter_model.build(DATA / "rest-and-sums")

    assert stored["weights"] == pytest.approx(built["weights"], abs=0.05)
    assert stored["left_out_auc"] == pytest.approx(built["left_out_auc"], abs=0.01)


@pytest.mark.slow
def test_on_a_dry_headset_the_default_beats_band_powers_of_the_same_channels():
    cuts = contrasts.CONTRASTS["Listening or memorising"]

    default, plain = (
        accuracy.viewer_aucs(partial(accuracy.by_method, method), cuts, "reported").mean()
        for method in (DEFAULT, accuracy.PLAIN)
    )

    assert default >= max(0.8, plain + accuracy.LEAST_GAIN)


@pytest.mark.slow
def test_the_check_is_at_chance_on_placebo_blocks_and_clear_on_real_ones():
    placebo = accuracy.checks(contrasts.PLACEBO_BLOCKS[:3], "all").mean()
    real = accuracy.checks(contrasts.IN_BLOCKS["Relaxing or Stroop"][:1], "reported").mean()

    assert 0.43 <= placebo <= 0.57
    assert real >= 0.65
