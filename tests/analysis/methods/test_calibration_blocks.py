"""Several spans a state, the check on them, and a viewer's weight. Every signal is simulated."""

from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis.errors import InputError
from analysis.methods.extract import extract_features
from analysis.methods.live import live_score
from analysis.methods.presets import DEFAULT, GF
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.timeline import Span, as_blocks
from tests.support.viewers import RATE_HZ, TRUTH, auc_of, recording_of, signal_uv, viewing_of

BLOCKS = {"low": [(0, 10), (30, 40)], "high": [(10, 20), (20, 30)]}
SPANS = {name: as_blocks(Span(*each) for each in spans) for name, spans in BLOCKS.items()}


def after(*levels, seed=1):
    """Four blocks of 10 s, then the video."""
    return simulate_eeg(np.concatenate([np.repeat(levels, 10), TRUTH]), rate_hz=RATE_HZ, seed=seed)


def test_blocks_calibrate_and_are_checked_whole():
    trace = analysis.score(after(0, 1, 1, 0), RATE_HZ, **BLOCKS)

    assert len(trace.score) == len(TRUTH)
    assert auc_of(trace.score) > 0.9
    assert trace.calibration_check == trace.calibration_auc > 0.7
    assert trace.weight == 1


def test_the_order_in_which_spans_are_listed_changes_nothing():
    backwards = {name: np.array(spans[::-1]) for name, spans in BLOCKS.items()}

    first, second = (analysis.score(after(0, 1, 1, 0), RATE_HZ, **s) for s in (BLOCKS, backwards))

    assert first.score.tolist() == second.score.tolist()


@pytest.mark.parametrize("high", [(20, 40), [(20, 40)], [(20, 30), (30, 40)]])
def test_with_one_span_of_a_state_there_is_no_check_but_the_old_figure_stays(high):
    trace = analysis.score(signal_uv(1), RATE_HZ, low=(0, 20), high=high)

    assert trace.calibration_check is None
    assert trace.calibration_auc > 0.8


def test_one_odd_block_cannot_pass_the_check_though_it_passes_as_one_span():
    signals = [after(0, 1, 0, 0, seed=seed) for seed in range(8)]

    blocks = [analysis.score(each, RATE_HZ, **BLOCKS).calibration_check for each in signals]
    spans = [
        analysis.score(s, RATE_HZ, low=(0, 10), high=(10, 20)).calibration_auc for s in signals
    ]

    assert np.mean(blocks) < 0.65 < 0.8 < np.mean(spans)


def test_a_block_without_signal_ends_the_check_and_not_the_calibration():
    signal = after(0, 1, 1, 0)
    signal[30 * RATE_HZ : 40 * RATE_HZ] = np.nan

    trace = analysis.score(signal, RATE_HZ, **BLOCKS)

    assert (trace.calibrated, trace.calibration_check) == (True, None)


def test_many_uneven_blocks_are_checked():
    low = [(0, 3), (3, 6.5), (6.5, 10), (30, 33), (33, 36), (36, 40)]

    trace = analysis.score(after(0, 1, 1, 0), RATE_HZ, low=low, high=BLOCKS["high"])

    assert trace.calibration_check > 0.8


def test_a_viewer_whose_calibration_shows_nothing_swings_half_as_far():
    signal, unweighted = after(0, 1, 0, 1), replace(DEFAULT, least_weight=1)

    drawn_in, full = (
        analysis.score(signal, RATE_HZ, method=method, **BLOCKS) for method in (DEFAULT, unweighted)
    )

    assert (drawn_in.weight, full.weight) == (0.5, 1)
    assert drawn_in.score - 0.5 == pytest.approx((full.score - 0.5) / 2)


def test_a_published_method_takes_blocks_too():
    viewings = [viewing_of(after(0, 1, 1, 0, seed=seed), **SPANS) for seed in range(3)]
    viewers = [Viewer(str(n), str(n), "", extract_features(v, GF)) for n, v in enumerate(viewings)]

    traces = score_study(viewers, GF).traces.values()

    assert [len(viewer.features.low) for viewer in viewers] == [20] * 3
    assert all(trace.calibration_check is not None and trace.weight == 1 for trace in traces)


def test_the_live_score_uses_every_block():
    recording = recording_of(after(0, 1, 1, 0))

    every = live_score(recording, **SPANS)

    assert every > 0.5
    assert every != live_score(recording, Span(0, 10), Span(10, 20))


@pytest.mark.parametrize(
    ("low", "cause"),
    [
        ([(0, 10), (5, 15)], "overlap"),
        ([(0, 10), (15, 25)], "overlap"),
        ([(0, 10), (12, 11)], "must end after"),
        ([(0, 10, 12)], "list of such spans"),
        ([(0, 10), 12], "list of such spans"),
        ("0-10", "list of such spans"),
        (5, "list of such spans"),
    ],
)
def test_bad_spans_are_explained(low, cause):
    with pytest.raises(InputError, match=cause):
        analysis.score(signal_uv(1), RATE_HZ, low=low, high=(20, 40))
