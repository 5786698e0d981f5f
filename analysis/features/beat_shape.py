"""Belle's (2012) "HRV" set: 153 features of the beats' shape, and 6 autonomic ones."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.heart import Beats, normal_intervals_s
from analysis.features.long_windows import window_means
from analysis.features.statistics import STATISTICS, describe, ratio

SERIES = ("RR", "QQ", "SS", "QR", "RS", "QS", "R over S", "Q over R", "Q over S")
BEAT_STATISTICS = tuple(name for name in STATISTICS if name not in ("skewness", "entropy"))
SHAPE_NAMES = tuple(f"{series} {name}" for series in SERIES for name in BEAT_STATISTICS)
AUTONOMIC_NAMES = (
    "LF power",
    "HF power",
    "LF over HF",
    "RMSSD",
    "heart rate mean",
    "heart rate sd",
)
MIN_BEATS = 3
QRS_REACH_S = 0.08
LF_HZ, HF_HZ = (0.04, 0.15), (0.15, 0.4)
# One LF cycle can take 25 s, so these powers need far more than a 10 s window.
SLOW_WINDOW_S = 120.0
TACHOGRAM_HZ = 4.0


def shape_features(beats: Beats, windows_s: Floats) -> Floats:
    """Shape (windows, 153). NaN for a window with fewer than three normal beats."""
    features = np.full((windows_s.shape[1], len(SHAPE_NAMES)), np.nan)
    normal = np.isfinite(normal_intervals_s(beats.times_s))
    series, times_s = _series(beats)[:, normal], beats.times_s[normal]
    first, after = np.searchsorted(times_s, windows_s)
    counts = after - first
    for count in np.unique(counts[counts >= MIN_BEATS]):
        alike = np.flatnonzero(counts == count)
        rows = series[:, first[alike, None] + np.arange(count)].transpose(1, 0, 2)
        features[alike] = describe(rows.reshape(-1, count), BEAT_STATISTICS).reshape(len(alike), -1)
    return features


def _series(beats: Beats) -> Floats:
    """Shape (9, beats): six intervals in seconds, then three ratios of heights."""
    before, after = beats.around((-QRS_REACH_S, 0)), beats.around((0, QRS_REACH_S))
    q_s = beats.times_s - before[:, ::-1].argmin(axis=1) / beats.rate_hz
    s_s = beats.times_s + after.argmin(axis=1) / beats.rate_hz
    q, r, s = before.min(axis=1), beats.peaks, after.min(axis=1)
    spacings = [np.diff(times_s, prepend=np.nan) for times_s in (beats.times_s, q_s, s_s)]
    widths = [beats.times_s - q_s, s_s - beats.times_s, s_s - q_s]
    return np.array([*spacings, *widths, ratio(r, s), ratio(q, r), ratio(q, s)])


def autonomic_features(beats_s: Floats, windows_s: Floats, slow_windows_s: Floats) -> Floats:
    """Shape (windows, 6): powers in ms², RMSSD in ms, and heart rate in beats a minute.

    Windows have the shape (2, windows). LF and HF come from the slow ones, which may be NaN.
    """
    intervals_ms = 1000 * normal_intervals_s(beats_s)
    rates = 60_000 / intervals_ms
    per_beat = np.column_stack([np.diff(intervals_ms, prepend=np.nan) ** 2, rates, rates**2])
    steps, mean, squares = window_means(beats_s, per_beat, windows_s).T
    low, high = _band_powers(beats_s, intervals_ms, slow_windows_s).T
    spread = np.sqrt(np.maximum(squares - mean**2, 0))
    return np.column_stack([low, high, ratio(low, high), np.sqrt(steps), mean, spread])


def _band_powers(beats_s: Floats, intervals_ms: Floats, windows_s: Floats) -> Floats:
    from scipy.interpolate import make_interp_spline
    from scipy.signal import butter, sosfiltfilt

    normal = np.isfinite(intervals_ms)
    beats_s, intervals_ms = beats_s[normal], intervals_ms[normal]
    if len(beats_s) < SLOW_WINDOW_S / 2:
        return np.full((windows_s.shape[1], 2), np.nan)
    times_s = np.arange(beats_s[0], beats_s[-1], 1 / TACHOGRAM_HZ)
    # Straight lines between beats would damp HF; the clip holds the spline down across gaps.
    curve = make_interp_spline(beats_s, intervals_ms)(times_s)
    curve = np.clip(curve, intervals_ms.min(), intervals_ms.max()) - intervals_ms.mean()
    filters = (butter(4, hz, "bandpass", fs=TACHOGRAM_HZ, output="sos") for hz in (LF_HZ, HF_HZ))
    power = np.column_stack([sosfiltfilt(sections, curve) ** 2 for sections in filters])
    return window_means(times_s, power, windows_s)
