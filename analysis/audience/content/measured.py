"""What one pass over a video's file yields."""

import io
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats

SOUND_RATE_HZ = 10


@dataclass(frozen=True, eq=False)
class Measured:
    """`change` is the share of the picture that changed in each second, from 0 to 1.

    `main_change` leaves out a small area that moves all the time, such as a speaker's inset.
    `level_db` is in dB of full scale at `SOUND_RATE_HZ`, and empty without a sound track.
    """

    change: Floats
    main_change: Floats
    level_db: Floats
    cuts_s: Floats

    def to_bytes(self) -> bytes:
        archive = io.BytesIO()
        np.savez_compressed(archive, **vars(self))
        return archive.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Measured":
        with np.load(io.BytesIO(data)) as arrays:
            return cls(**arrays)
