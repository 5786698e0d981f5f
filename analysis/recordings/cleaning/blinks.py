"""Separating blinks from the brain waves that they lie on.

Cutting blinks out, or low-passing them away, also takes out the theta and alpha underneath. Here
the EEG is an autoregression fitted between the blinks, and a blink is a curve that is smooth in
proportion to its size. The most probable split of the two is one banded linear system.
"""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.recordings.detectors.blinks import blink_mask
from analysis.samples import moving_mean, robust_sd

EEG_ORDER = 8
BEND = np.array([1.0, -3.0, 3.0, -1.0])
BEFORE_S, AFTER_S = 0.1, 0.3
# Each round lets the curve bend about as much as the last round's did nearby.
ROUNDS = 3
NEARBY_S, FIRST_STIFFNESS, MAX_STIFFNESS = 0.1, 2.0, 1e5


def estimate_blinks(slow: Floats, rate_hz: float, blinks: Ints) -> Floats:
    """The blinks' own waveform in a gapless signal near 64 Hz, and zero away from them."""
    from scipy.linalg import solveh_banded

    waveform = np.zeros(len(slow))
    if not len(blinks):
        return waveform
    before, after = round(BEFORE_S * rate_hz), round(AFTER_S * rate_hz)
    free = blink_mask(blinks, len(slow), before=before, after=after)
    # Samples held at zero between the blinks let all of them be solved side by side.
    held = EEG_ORDER // 2 + 1
    solved = blink_mask(blinks, len(slow), before=before + held, after=after + held)
    whitener, scale = _whitener(np.diff(slow), free[1:])
    precision = np.correlate(whitener, whitener, "full")
    padded = np.pad((slow - slow[0]) / scale, len(whitener) - 1, mode="edge")
    evidence = np.lib.stride_tricks.sliding_window_view(padded, len(precision))[solved] @ precision
    bands = np.tile(precision[len(whitener) - 1 :], (len(evidence), 1)).T
    bands[0] += np.where(free[solved], 1e-5, 1e6)
    stiffness = np.full(len(evidence), FIRST_STIFFNESS)
    for _ in range(ROUNDS):
        estimate = solveh_banded(
            _stiffened(bands, stiffness),
            evidence,
            overwrite_ab=True,
            lower=True,
            check_finite=False,
        )
        bend = np.convolve(estimate, BEND, "same")
        stiffness = 1 / (moving_mean(bend**2, NEARBY_S * rate_hz) + 1 / MAX_STIFFNESS)
    waveform[solved] = estimate * scale
    return waveform * free


def _whitener(steps: Floats, in_blink: Bools) -> tuple[Floats, float]:
    """The filter that turns the EEG into white noise, and that noise's size.

    It is fitted to the steps between samples, which makes it blind to offset and drift.
    """
    from scipy.linalg import solve_toeplitz

    quiet = steps[~in_blink] if np.count_nonzero(~in_blink) > 10 * EEG_ORDER else steps
    quiet = quiet - quiet.mean()
    limit = 5 * robust_sd(quiet)
    quiet = np.clip(quiet, -limit, limit)
    lags = np.array([quiet[k:] @ quiet[: len(quiet) - k] for k in range(EEG_ORDER + 1)])
    lags /= len(quiet)
    lags[0] = 1.01 * lags[0] + 1e-6 * np.mean(steps**2)
    weights = solve_toeplitz(lags[:-1], lags[1:])
    return np.convolve(np.append(1, -weights), [1, -1]), float(
        np.sqrt(lags[0] - weights @ lags[1:])
    )


def _stiffened(bands: Floats, stiffness: Floats) -> Floats:
    """The lower bands of a symmetric matrix, plus a penalty on bending at each sample."""
    bands = bands.copy(order="F")
    padded = np.concatenate([stiffness[:1], stiffness, stiffness[-1:], stiffness[-1:]])
    for lag in range(len(BEND)):
        products = BEND[: len(BEND) - lag] * BEND[lag:]
        bands[lag] += np.convolve(padded[lag:], products, "valid")
    return bands
