"""Timestamps without blanks, wild values or resets."""

import numpy as np

from analysis.arrays import Bools, Floats

RESET_S = 2.0  # stamps that go back by more than this were reset, not delayed
STRAY_S = 3600.0  # no first or last sample is this far from its neighbour


def repair_stamps(stamps_s: Floats) -> tuple[Floats, list[str]]:
    """The stamps, and what the user should know of them. At least two must be numbers."""
    steps_s = np.diff(stamps_s)
    if steps_s.min() > -RESET_S and steps_s.max() < STRAY_S:  # never true with a NaN
        return stamps_s, []
    rows = np.flatnonzero(np.isfinite(stamps_s))
    if (sound := _are_sound(stamps_s[rows])).any():
        rows = rows[sound]
    stamps_s = np.interp(np.arange(len(stamps_s)), rows, stamps_s[rows])
    steps_s = np.diff(stamps_s, prepend=stamps_s[0])
    resets = steps_s < -RESET_S
    if not resets.any():
        return stamps_s, []
    problem = f"Its clock was set back {resets.sum()} time(s), so later times may be wrong."
    return stamps_s - np.cumsum(steps_s * resets), [problem]


def _are_sound(stamps_s: Floats) -> Bools:
    """Not a zero that stands for no time, a lone wild value, or a last line cut short."""
    steps_s = np.diff(stamps_s)
    sound = (stamps_s != 0) | (np.median(stamps_s) < 100 * STRAY_S)
    sound[1:-1] &= (np.abs(steps_s[:-1]) < RESET_S) | (np.abs(steps_s[:-1] + steps_s[1:]) > RESET_S)
    sound[0] &= abs(steps_s[0]) < STRAY_S
    sound[-1] &= -RESET_S < steps_s[-1] < STRAY_S
    return sound
