"""Band powers, their ratios and their correlations (Tan, 2012)."""

from itertools import combinations, permutations

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.spectrogram import FRAME_S, FRAMES_PER_S, frame_centres_s, frame_powers
from analysis.statistics import divide, mean_present

BANDS_HZ = {
    "delta": (1, 4),
    "theta": (5, 8),
    "alpha": (9, 13),
    "low beta": (14, 16),
    "mid beta": (17, 20),
    "high beta": (21, 30),
    "beta": (14, 30),
    "gamma": (31, 100),
}
BANDS = list(BANDS_HZ)
RATIOS = list(permutations(range(len(BANDS)), 2))
# The whole of beta correlates with its parts by construction.
PAIRS = list(combinations([at for at, band in enumerate(BANDS) if band != "beta"], 2))
GROUPS = {
    "power": BANDS,
    "ratio 1": [f"{BANDS[a]} over {BANDS[b]}" for a, b in RATIOS],
    "ratio 2": [f"{BANDS[a]} over {BANDS[b]}" for a, b in RATIOS],
    "correlation": [f"{BANDS[a]} with {BANDS[b]}" for a, b in PAIRS],
}
NAMES = tuple(f"{group}: {name}" for group, names in GROUPS.items() for name in names)
FEWEST_TO_CORRELATE = 2 * FRAMES_PER_S
MAX_R = 0.999999
FLOOR = 1e-20


def band_series(powers: Floats) -> Floats:
    """The mean of each band's bins, ends included: from (frames, 100) to (frames, bands)."""
    means = [mean_present(powers[:, low - 1 : high], 1) for low, high in BANDS_HZ.values()]
    return np.column_stack(means)


def band_features(series: Floats) -> Floats:
    """The columns in `NAMES`, from band series of shape (..., frames, bands).

    Ratio 1 is the ratio of the means, and ratio 2 the mean of the ratios. Powers and ratios are
    given as natural logarithms and correlations as Fisher's z, which suits a linear classifier.
    """
    series = np.maximum(series, FLOOR)
    means, n_frames = series.mean(axis=-2), series.shape[-2]
    above, below = np.transpose(RATIOS)
    of_means = means[..., above] / means[..., below]
    of_frames = (series.swapaxes(-1, -2) @ (1 / series))[..., above, below] / n_frames
    logs = np.log(np.concatenate([means, of_means, of_frames], axis=-1))
    return np.concatenate([logs, np.arctanh(_correlations(series))], axis=-1)


def _correlations(series: Floats) -> Floats:
    centred = series - series.mean(axis=-2, keepdims=True)
    unit = divide(centred, np.linalg.norm(centred, axis=-2, keepdims=True))
    first, second = np.transpose(PAIRS)
    return np.clip((unit.swapaxes(-1, -2) @ unit)[..., first, second], -MAX_R, MAX_R)


def without_short_correlations(values: Floats, n_frames: int) -> Floats:
    """Frames overlap so much that a correlation over less than 2 s means nothing."""
    if n_frames < FEWEST_TO_CORRELATE:
        values = values.copy()
        values[..., -len(PAIRS) :] = np.nan
    return values


def band_ratios(epochs: Epochs, method: NoSettings = None) -> Columns:
    """Each epoch's features, from the frames that lie wholly inside it."""
    offsets_s = frame_centres_s(0, max(epochs.length_s, FRAME_S))
    # Overlapping epochs share most of their frames.
    centres_s, where = np.unique(
        (epochs.starts_s[:, None] + offsets_s).round(4), return_inverse=True
    )
    series = band_series(frame_powers(epochs.channel, centres_s, epochs.top_hz))
    values = band_features(series[where.reshape(-1, len(offsets_s))].astype(float))
    return NAMES, without_short_correlations(values, len(offsets_s))
