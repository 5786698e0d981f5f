"""One viewing's features, as they are cached."""

import hashlib
import io
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError

FORMAT = 1
# With fewer usable epochs, a calibration span counts as absent.
MIN_CALIBRATION_S = 3.0
_TEXTS = ("names", "channels", "notes")


@dataclass(frozen=True, eq=False)
class Features:
    """`video`, `low` and `high` have shape (epochs, names), with NaN where the signal was bad.

    Video epoch `i` is centred at `(i + 0.5) * step_s` on the video's clock, and `runs[i]` changes
    at each pause or seek. `present` and `muscle` have one value for each second. `starter` holds
    the starter model's features for a viewing that lacks calibration, and otherwise no rows.
    `notes` are sentences about channels that were left out. Nothing here knows a segment's label.
    """

    names: tuple[str, ...]
    channels: tuple[str, ...]
    step_s: float
    video: Floats
    low: Floats
    high: Floats
    runs: Ints
    present: Bools
    muscle: Floats
    starter: Floats
    notes: tuple[str, ...] = ()

    @property
    def n_seconds(self) -> int:
        return len(self.present)

    @property
    def times_s(self) -> Floats:
        return (np.arange(len(self.video)) + 0.5) * self.step_s

    @cached_property
    def fingerprint(self) -> str:
        """Recognises the viewing without revealing anything of it."""
        return hashlib.sha256(np.nan_to_num(self.video).tobytes()).hexdigest()[:24]

    def by_second(self, values: Floats) -> Floats:
        """Values of shape (epochs, columns) as (seconds, columns), with NaN in missing seconds."""
        if self.step_s >= 1:
            holding = ((np.arange(self.n_seconds) + 0.5) / self.step_s).astype(int)
            seconds = values[np.minimum(holding, len(values) - 1)]
        else:
            firsts = np.searchsorted(self.times_s, np.arange(self.n_seconds))
            counts = np.add.reduceat(np.isfinite(values), firsts, dtype=float)
            sums = np.add.reduceat(np.nan_to_num(values), firsts)
            seconds = sums / np.where(counts > 0, counts, np.nan)
        return np.where(self.present[:, None], seconds, np.nan)

    def to_bytes(self) -> bytes:
        arrays = {each.name: getattr(self, each.name) for each in fields(self)}
        arrays |= {name: np.array(arrays[name], dtype=str) for name in _TEXTS}
        buffer = io.BytesIO()
        np.savez(buffer, format=FORMAT, **arrays)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with np.load(io.BytesIO(data), allow_pickle=False) as stored:
            arrays = dict(stored)
        if arrays.pop("format") != FORMAT:
            raise InputError("These features come from a newer attnweb. Upgrade to use them.")
        texts = {name: tuple(arrays[name].tolist()) for name in _TEXTS}
        return cls(**arrays | texts | {"step_s": float(arrays["step_s"])})


def measured(values: Floats) -> Bools:
    """The rows that hold at least one value."""
    return ~np.isnan(values).all(axis=1)
