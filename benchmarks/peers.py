"""Other libraries, called as their own documentation shows. Install the `benchmark` extra."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.bands import EDGES_HZ
from benchmarks import plain

BRAINFLOW_WINDOW_S = 4


def brainflow_mindfulness(signal_uv: Floats, rate_hz: int) -> Floats:
    """The score of the 4 s around each second, from one channel or from rows of them.

    Its own filters need a longer window, so they are off, and the electrodes' offsets are removed.
    """
    from brainflow.data_filter import DataFilter
    from brainflow.ml_model import (
        BrainFlowClassifiers,
        BrainFlowMetrics,
        BrainFlowModelParams,
        MLModel,
    )

    kind = BrainFlowMetrics.MINDFULNESS.value, BrainFlowClassifiers.DEFAULT_CLASSIFIER.value
    model = MLModel(BrainFlowModelParams(*kind))
    model.prepare()
    rows = np.atleast_2d(signal_uv - signal_uv.mean(axis=-1, keepdims=True))
    width, scores, channels = BRAINFLOW_WINDOW_S * rate_hz, [], list(range(len(rows)))
    centres = (np.arange(rows.shape[1] // rate_hz) + 0.5) * rate_hz
    for first in np.clip(centres - width / 2, 0, rows.shape[1] - width).astype(int):
        window = np.array(rows[:, first : first + width], dtype=float, order="C")
        powers = DataFilter.get_avg_band_powers(window, channels, rate_hz, False)[0]
        scores.append(model.predict(powers))
    model.release()
    return np.ravel(scores)


def mne_band_features(signal_uv: Floats, rate_hz: int) -> Floats:
    from mne_features.feature_extraction import extract_features

    settings = {
        "freq_bands": np.array(EDGES_HZ),
        "normalize": False,
        "log": True,
        "psd_method": "fft",
    }
    named = {f"pow_freq_bands__{name}": value for name, value in settings.items()}
    return extract_features(signal_uv.reshape(-1, 1, rate_hz), rate_hz, ["pow_freq_bands"], named)


def mne_gradient_features(signal_uv: Floats, rate_hz: int) -> Floats:
    """mne-features lacks most of the eight statistics, so it runs them as a user's function."""
    from mne_features.feature_extraction import extract_features

    functions = [("gradients", lambda epoch: plain.gradient_features(epoch[0]))]
    return extract_features(signal_uv.reshape(-1, 1, rate_hz), rate_hz, functions)
