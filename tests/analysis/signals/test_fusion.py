from dataclasses import replace

import numpy as np
import pytest

from analysis.audience.lanes import build_lanes
from analysis.errors import InputError
from analysis.evaluation.evaluate import evaluate
from analysis.methods.extract import extract_features
from analysis.methods.frozen import FrozenModel, freeze
from analysis.methods.presets import ECG, ECG_FOREST, FUSION, USER_STATE, WAVELET_FOREST
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.recording import Kind
from analysis.statistics import auc
from tests.support import bodies, files

HIGH = files.PLANTED == 1


def viewers_of(viewings, method, segments=()):
    return [
        Viewer(str(n), f"p{n}", "v", extract_features(viewing, method), segments)
        for n, viewing in enumerate(viewings)
    ]


def traces_of(viewings, method):
    traces = score_study(viewers_of(viewings, method), method).traces
    return [traces[str(n)] for n in range(len(viewings))]


def recovered(score):
    return auc(score[~HIGH], score[HIGH])


@pytest.mark.parametrize("method", [ECG, replace(ECG_FOREST, n_kept=30, max_folds=2)])
def test_the_heart_alone_recovers_the_planted_stretch(method):
    traces = traces_of([bodies.viewing(seed, [Kind.ECG]) for seed in range(4)], method)
    assert np.mean([recovered(trace.score) for trace in traces]) > 0.9


@pytest.mark.parametrize(
    ("method", "has", "lacks"),
    [(ECG, Kind.EEG, "ECG"), (WAVELET_FOREST, Kind.ECG, "EEG"), (USER_STATE, Kind.ECG, "EEG")],
)
def test_a_method_says_which_channel_it_lacks(method, has, lacks):
    with pytest.raises(InputError, match=f"no {lacks} channel, which the method {method.name}"):
        extract_features(bodies.viewing(1, [has]), method)


def test_fusion_takes_whichever_signals_each_session_has():
    worn = [[Kind.EEG], [Kind.ECG], [Kind.EEG, Kind.ECG], [Kind.SKIN_CONDUCTANCE]]
    traces = traces_of([bodies.viewing(n, kinds) for n, kinds in enumerate(worn)], FUSION)
    assert [list(trace.parts) for trace in traces] == worn
    assert all(np.isfinite(trace.score).all() for trace in traces)
    assert min(recovered(trace.score) for trace in traces[:3]) > 0.85


def test_fusion_carries_on_when_one_signal_drops_out_and_stops_when_all_do():
    viewing = bodies.viewing(1, [Kind.EEG, Kind.ECG])
    for channel, (start_s, end_s) in zip(
        viewing.recording.channels, [(45, 66), (63, 70)], strict=True
    ):
        channel.samples[int(start_s * channel.rate_hz) : int(end_s * channel.rate_hz)] = np.nan
    (trace,) = traces_of([viewing], FUSION)
    assert np.flatnonzero(np.isnan(trace.score)).tolist() == [23, 24, 25]
    assert np.isnan(trace.parts["eeg"][5:26]).all()
    assert trace.score[12:18].min() > 0.5 > trace.score[5:8].max()


def test_an_ecg_too_slow_for_beats_is_named_and_does_not_stop_fusion():
    viewing = bodies.viewing(1, [Kind.EEG, Kind.ECG])
    eeg, ecg = viewing.recording.channels
    slow = replace(ecg, samples=ecg.samples[::4], rate_hz=32)
    found = extract_features(
        replace(viewing, recording=replace(viewing.recording, channels=(eeg, slow))), FUSION
    )
    assert found.channels == ("Fp1",)
    assert found.notes == ("ECG has 32 samples a second, too few for beats.",)


def test_drifting_skin_and_heat_flux_cannot_take_over():
    fast, every = (
        np.array([t.score for t in traces_of([bodies.viewing(n, kinds) for n in range(4)], FUSION)])
        for kinds in ([Kind.EEG, Kind.ECG], list(Kind))
    )
    assert 0 < np.abs(every - fast).mean() < 0.06
    assert min(map(recovered, every)) > 0.9


def test_a_frozen_fusion_scores_a_newcomer_who_wears_less():
    model = freeze(viewers_of([bodies.viewing(n) for n in range(3)], FUSION), FUSION)
    newcomer = viewers_of([bodies.viewing(9, [Kind.ECG])], FUSION)
    traces = score_study(newcomer, FUSION, frozen=FrozenModel.from_bytes(model.to_bytes())).traces
    assert recovered(traces["0"].score) > 0.9


def test_evaluation_shows_which_signal_was_right():
    viewings = [bodies.viewing(n, [Kind.EEG, Kind.ECG]) for n in range(3)]
    for viewing in viewings:  # The heart now does the opposite during the video.
        opposite = np.append(bodies.ENGAGEMENT[:40], 1 - files.PLANTED)
        viewing.recording.channels[1].samples[:] = bodies.heart_mv(opposite, 1)
    viewers = viewers_of(viewings, FUSION)
    viewers[0] = replace(viewers[0], segments=bodies.SEGMENTS)
    found = evaluate(viewers, FUSION)
    assert found["signals"]["eeg"]["auc"] > 0.8 > 0.2 > found["signals"]["ecg"]["auc"]
    assert found["eeg_against_ecg"]["low"]["only_eeg_right"] > 0.5


def test_agreement_counts_only_viewers_with_both_signals():
    eeg = np.array([[0.9, 0.1, 0.9], [0.8, 0.2, 0.1], [0.1, 0.9, 0.9]])
    ecg = np.array([[0.7, 0.3, 0.2], [0.6, 0.9, np.nan], [np.nan] * 3])
    series = {"score: eeg": eeg, "score: ecg": ecg}
    alone, agreement = build_lanes(series)
    assert alone.lines["EEG"].mean == pytest.approx([0.85, 0.15, 0.9])
    shares = {name: line.mean.tolist() for name, line in agreement.lines.items()}
    assert shares == {"Both low": [0, 0.5, 0], "They disagree": [0, 0.5, 1], "Both high": [1, 0, 0]}
    assert "in 60% of" in agreement.help
    assert build_lanes(series, fewest=2)[1].lines["Both low"].n.tolist() == [
        2,
        2,
        0,
    ]
    assert build_lanes(series, fewest=3) == []


def test_skin_levels_are_compared_with_each_viewers_own():
    (lane,) = build_lanes({"skin_level": np.array([[0.9, 1.1], [9, 11]])})
    assert lane.lines["Tonic level"].mean == pytest.approx([-0.1, 0.1])
