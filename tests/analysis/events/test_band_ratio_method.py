import numpy as np

from analysis.methods.extract import extract_features
from analysis.methods.presets import get_method
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.timeline import Span, Timeline
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc
from tests.support.events import recording_of

PLANTED = np.repeat([0.0, 1.0, 0.0], 20)


def test_band_ratio_traces_follow_planted_attention_at_any_rate():
    method, viewers = get_method("band-ratio"), []
    for seed, rate_hz in enumerate((128, 256, 512, 128)):
        engagement = np.concatenate([np.repeat([0.0, 1.0], 20), PLANTED])
        signal_uv = simulate_eeg(engagement, rate_hz=rate_hz, seed=seed)
        recording = recording_of(rate_hz=rate_hz, Fp1=signal_uv)
        viewing = Viewing(recording, Timeline.from_offset(40, 60), Span(0, 20), Span(20, 40))
        viewers.append(Viewer(str(seed), f"p{seed}", "lesson", extract_features(viewing, method)))
    assert len(viewers[0].features.names) == 8 + 56 + 56 + 21
    traces = score_study(viewers, method).traces.values()
    mean = np.nanmean([trace.score for trace in traces], axis=0)
    assert auc(mean[PLANTED == 0], mean[PLANTED == 1]) > 0.9
