"""The Stockwell transform of ECG windows, reduced to Belle's (2012) 27 features."""

import numpy as np

from analysis.arrays import Floats
from analysis.features.statistics import describe

TOP_HZ = 64
OVER_FREQUENCY = ("mean", "sum", "log_product", "sd", "range")
OVER_TIME = ("mean", "total", "log_variance", "autocorrelation_sum", "autocovariance_mean")
NAMES = (
    *(f"{series} {statistic}" for series in OVER_FREQUENCY for statistic in OVER_TIME),
    "peak mean",
    "mean deviation",
)


def stockwell(windows: Floats, rate_hz: float) -> Floats:
    """Magnitudes at 1, 2 ... 64 Hz of `windows` (windows, n), shape (windows, 64, n).

    Stockwell, Mansinha and Lowe, IEEE Trans. Signal Process. 44(4), 1996.
    """
    from scipy.fft import fft, ifft

    n = windows.shape[1]
    voices = np.maximum(1, np.round(np.arange(1, TOP_HZ + 1) * n / rate_hz)).astype(int)[:, None]
    offsets = np.round(np.fft.fftfreq(n) * n).astype(int)
    gaussians = np.exp(-2 * np.pi**2 * offsets**2 / voices**2)
    gaussians[gaussians < 1e-12] = 0  # subnormal numbers would slow the transform tenfold
    shifted = fft(windows.astype(np.float32))[:, (offsets + voices) % n]
    shifted *= gaussians.astype(np.float32)
    return np.abs(ifft(shifted, overwrite_x=True))


def stockwell_features(windows: Floats, rate_hz: float) -> Floats:
    """Shape (windows, 27). The product over frequency is a sum of logs, as it would underflow."""
    sizes = stockwell(windows, rate_hz)
    mean, peak = sizes.mean(axis=1), sizes.max(axis=1)
    series = (
        mean,
        mean * TOP_HZ,
        np.log(np.maximum(sizes, 1e-12)).sum(axis=1),
        sizes.std(axis=1, ddof=1),
        peak - sizes.min(axis=1),
    )
    deviation = np.abs(sizes - mean.mean(axis=1)[:, None, None]).mean(axis=(1, 2))
    return np.column_stack(
        [*(describe(s, OVER_TIME) for s in series), peak.mean(axis=1), deviation]
    )
