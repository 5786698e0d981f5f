"""Where the sound track is silent, by its own loudness."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.content.measured import SOUND_RATE_HZ
from analysis.audience.content.stretches import Stretch, stretches_of

LEAST_SILENCE_S, LEAST_PAUSE_S = 5, 0.5
INAUDIBLE_DB = -75
# Below the track's loud parts. Room tone is steady, and soft speech is not.
FAR_BELOW_DB, BELOW_DB, LOUDEST_ROOM_DB = 40, 14, -30
STEADY_RANGE_DB, STEADY_STEP_DB = 8, 2.5


def silences(level_db: Floats) -> list[Stretch]:
    """Every pause of `LEAST_PAUSE_S` or more. A click does not end one."""
    from scipy.ndimage import median_filter

    if not len(level_db):
        return []
    smooth_db = median_filter(level_db, size=3, mode="nearest")
    loud_db = np.percentile(smooth_db, 95)
    silent = smooth_db < max(loud_db - FAR_BELOW_DB, INAUDIBLE_DB)
    for soft in stretches_of(smooth_db < min(loud_db - BELOW_DB, LOUDEST_ROOM_DB)):
        samples = slice(int(soft.start_s), int(soft.end_s))
        silent[samples] |= _is_steady(level_db[samples], ~silent[samples])
    return [each for each in stretches_of(silent, SOUND_RATE_HZ) if each.length_s >= LEAST_PAUSE_S]


def _is_steady(level_db: Floats, heard: Bools) -> bool:
    """Speech, however soft, rises and falls with each syllable."""
    steps_db = np.abs(np.diff(level_db))[heard[1:] | heard[:-1]]
    if not len(steps_db):
        return False
    range_db = np.ptp(np.percentile(level_db[heard], [15, 85]))
    return bool(range_db < STEADY_RANGE_DB and np.percentile(steps_db, 70) < STEADY_STEP_DB)
