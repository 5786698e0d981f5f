"""How much of each second was muscle activity, on any channel that the score reads."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.features.bands import NAMES
from analysis.methods.features import Features
from analysis.methods.signals import Signal
from analysis.recordings.recording import Reason
from analysis.statistics import mean_present

FAST_BANDS = NAMES[-2:]
# A second counts in part, and then fully, as its fast power grows to these multiples of the quiet.
RISES = np.log([2.0, 4.0])
QUIET_QUANTILE, ALWAYS_QUANTILE = 0.25, 0.05


def flagged_shares(signals: Sequence[Signal], starts_s: Floats) -> Floats:
    """What the quality check calls muscle, of shape (signals, seconds)."""
    shares = [s.quality.affected_share_in(starts_s, starts_s + 1, [Reason.MUSCLE]) for s in signals]
    return np.array(shares, dtype=np.float32)


def across_headset(flagged: Floats, features: Features) -> Floats:
    """One share for each second, from each channel's departure from its own quiet level.

    An ear that is always tense would otherwise hide a frown. The ears' own noise also hides a
    slight clench from the quality check, though it moves the score, so the fast bands count too.
    """
    known = ~np.isnan(flagged).any(axis=0)
    always = np.quantile(flagged[:, known], ALWAYS_QUANTILE, axis=1, keepdims=True)
    shares = np.maximum(flagged - always, 0).max(axis=0)
    for slot in dict.fromkeys(name.partition("/")[0] for name in features.names):
        fast = {f"{slot}/bands/{band}" for band in FAST_BANDS}
        columns = [name in fast for name in features.names]
        power = mean_present(features.by_second(features.video[:, columns]), axis=1)
        if np.isfinite(power).any():
            rise = np.nan_to_num(power - np.nanquantile(power, QUIET_QUANTILE))
            shares = np.maximum(shares, np.interp(rise, RISES, [0, 1]))
    return shares.astype(np.float32)
