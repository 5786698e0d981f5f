"""Averaging over time that never crosses a pause, a seek or a span's edge."""

import numpy as np

from analysis.arrays import Floats, Ints

# The SD of one epoch's log-odds that `steady` expects.
NOISE_LOG_ODDS = 1.5
# The levels that a viewer may be at, in units of that noise, and how common each is.
LEVELS = np.linspace(-6, 6, 13, dtype=np.float32)
USUAL = np.exp(-0.5 * (LEVELS / 2) ** 2)[:, None] / np.exp(-0.5 * (LEVELS / 2) ** 2).sum()
# Student's t with few degrees of freedom lets one odd epoch pass without a change of level.
FREEDOM = 7
MAX_REACH = 60


def average_epochs(values: Floats, width: int, runs: Ints | None = None) -> Floats:
    """The mean of `width` rows around each row, within its run. What is missing stays missing.

    An even width reaches one row further back than forward.
    """
    if width == 1 or not len(values):
        return values
    runs = np.zeros(len(values), dtype=int) if runs is None else runs
    there = ~np.isnan(values)
    filled = np.where(there, values, 0)
    sums, counts = filled.copy(), there.astype(float)
    for lag in range(1, width // 2 + 1):
        same = (runs[lag:] == runs[:-lag])[:, None]
        sums[lag:] += filled[:-lag] * same
        counts[lag:] += there[:-lag] & same
        if 2 * lag < width:
            sums[:-lag] += filled[lag:] * same
            counts[:-lag] += there[lag:] & same
    return np.where(there, sums / np.maximum(counts, 1), np.nan)


def steady(shares: Floats, runs: Ints, hold_epochs: float) -> Floats:
    """Smooth shares of shape (epochs, classes) without smearing abrupt changes.

    A hidden level holds for `hold_epochs` on average and then jumps anywhere. Each epoch gets the
    level to expect, given its neighbours: a long mean where they agree, one side's at a step.
    """
    n_classes = shares.shape[1]
    logs = np.log(np.clip(shares.T, 1e-12, 1))
    odds = (logs[1:] - logs[0] if n_classes == 2 else logs - logs.mean(axis=0)) / NOISE_LOG_ODDS
    levels = np.array([_expected_level(row, runs, hold_epochs) for row in odds])
    raised = np.exp(NOISE_LOG_ODDS * levels)
    raised = np.vstack([np.ones(len(runs)), raised]) if n_classes == 2 else raised
    return (raised / raised.sum(axis=0)).T


def _expected_level(evidence: Floats, runs: Ints, hold_epochs: float) -> Floats:
    """Forward and backward passes over a few holds' reach, for all epochs side by side."""
    n_epochs, reach = len(evidence), min(MAX_REACH, int(np.ceil(1.3 * hold_epochs)))
    inside = np.clip(evidence, LEVELS[0], LEVELS[-1])
    fits = (FREEDOM + (inside.astype(np.float32) - LEVELS[:, None]) ** 2) / FREEDOM
    fits = np.where(np.isnan(evidence), 1, np.square(np.square(1 / fits)))  # the t density
    # Time runs forward and then backward, with blank epochs wherever the run changes.
    places = np.arange(n_epochs) + reach * np.cumsum(np.append(True, runs[1:] != runs[:-1]))
    line = np.ones((len(LEVELS), places[-1] + 1 + reach), dtype=np.float32)
    line[:, places] = fits
    line = np.hstack([line, line[:, ::-1]])
    jump, beliefs = 1 / max(hold_epochs, 1), np.repeat(USUAL, line.shape[1] - reach, axis=1)
    for lag in range(reach):
        beliefs *= line[:, lag : lag + beliefs.shape[1]]
        beliefs *= (1 - jump) / beliefs.sum(axis=0)
        beliefs += jump * USUAL
    before, after = beliefs[:, places - reach], beliefs[:, -1 - places]
    weights = before * after * fits / USUAL
    # What lies beyond the last level keeps its order.
    return LEVELS @ weights / weights.sum(axis=0) + (evidence - inside) / 4
