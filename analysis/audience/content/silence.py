"""Where the sound track is silent, by its own loudness."""

import numpy as np

from analysis.arrays import Floats
from analysis.audience.content.measured import SOUND_RATE_HZ
from analysis.audience.content.stretches import Stretch, stretches_of

LEAST_SILENCE_S, LEAST_PAUSE_S = 5, 0.5
INAUDIBLE_DB = -75
# Below the track's loud parts. Room tone is steady, and soft speech is not.
FAR_BELOW_DB, BELOW_DB, STEADY_DB, LOUDEST_ROOM_DB = 40, 14, 8, -30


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
        heard_db = smooth_db[samples][~silent[samples]]
        if len(heard_db) and np.ptp(np.percentile(heard_db, [15, 85])) < STEADY_DB:
            silent[samples] = True
    return [each for each in stretches_of(silent, SOUND_RATE_HZ) if each.length_s >= LEAST_PAUSE_S]
