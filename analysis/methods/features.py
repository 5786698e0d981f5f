"""One viewing's features, as they are cached."""

import hashlib
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.errors import InputError
from analysis.recordings.recording import Kind

FORMAT = 1
# With fewer usable epochs, a calibration span counts as absent.
MIN_CALIBRATION_S = 3.0
_TEXTS = ("names", "channels", "notes")
_LANE = "lane_"
_AFTER_KIND = re.compile(r"[\d /]")


@dataclass(frozen=True, eq=False)
class Features:
    """`video`, `low` and `high` have shape (epochs, names), with NaN where the signal was bad.

    Video epoch `i` is centred at `(i + 0.5) * step_s` on the video's clock, and `runs[i]` changes
    at each pause or seek. `present` and `muscle` have one value for each second. `starter` holds
    the starter model's features for a viewing that lacks calibration, and otherwise no rows.
    `notes` are sentences about channels that were left out, and `lanes` the slow signals that are
    drawn under the video. `blocks` numbers the span of each low and then each high epoch, in time
    order. Nothing here knows a segment's label.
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
    lanes: dict[str, Floats] = field(default_factory=dict)
    blocks: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int32))

    @property
    def n_seconds(self) -> int:
        return len(self.present)

    @property
    def times_s(self) -> Floats:
        return (np.arange(len(self.video)) + 0.5) * self.step_s

    @property
    def epoch_of_second(self) -> Ints:
        """The epoch whose step holds the middle of each second."""
        holding = ((np.arange(self.n_seconds) + 0.5) / self.step_s).astype(int)
        return np.minimum(holding, len(self.video) - 1)

    @property
    def blocks_by_state(self) -> list[Ints]:
        """`blocks` for the low and for the high epochs. Without any, each state is one span."""
        if len(self.blocks) == len(self.low) + len(self.high):
            return np.split(self.blocks, [len(self.low)])
        return [np.zeros(len(self.low), dtype=int), np.ones(len(self.high), dtype=int)]

    @cached_property
    def fingerprint(self) -> str:
        """Recognises the viewing without revealing anything of it."""
        return hashlib.sha256(np.nan_to_num(self.video).tobytes()).hexdigest()[:24]

    def by_second(self, values: Floats) -> Floats:
        """Values of shape (epochs, columns) as (seconds, columns), with NaN in missing seconds."""
        if self.step_s >= 1:
            seconds = values[self.epoch_of_second]
        else:
            firsts = np.searchsorted(self.times_s, np.arange(self.n_seconds))
            counts = np.add.reduceat(np.isfinite(values), firsts, dtype=float)
            sums = np.add.reduceat(np.nan_to_num(values), firsts)
            seconds = sums / np.where(counts > 0, counts, np.nan)
        return np.where(self.present[:, None], seconds, np.nan)

    def to_bytes(self) -> bytes:
        arrays = {each.name: getattr(self, each.name) for each in fields(self)}
        arrays |= {name: np.array(arrays[name], dtype=str) for name in _TEXTS}
        arrays |= {_LANE + name: lane for name, lane in arrays.pop("lanes").items()}
        buffer = io.BytesIO()
        np.savez(buffer, format=FORMAT, **arrays)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with np.load(io.BytesIO(data), allow_pickle=False) as stored:
            arrays: dict[str, Any] = dict(stored)
        if arrays.pop("format") != FORMAT:
            raise InputError("These features come from a newer attnweb. Upgrade to use them.")
        texts = {name: tuple(arrays[name].tolist()) for name in _TEXTS}
        lanes = {n.removeprefix(_LANE): arrays.pop(n) for n in list(arrays) if n.startswith(_LANE)}
        arrays.update(texts, step_s=float(arrays["step_s"]), lanes=lanes)
        return cls(**arrays)


def columns_by_kind(names: Sequence[str]) -> dict[Kind, Ints]:
    """The places of each signal's columns, which have names such as `ecg1/heart-rate/...`."""
    kinds = np.array([_AFTER_KIND.split(name, maxsplit=1)[0] for name in names])
    return {kind: np.flatnonzero(kinds == kind) for kind in Kind if kind in kinds.tolist()}


def measured(values: Floats) -> Bools:
    """The rows that hold at least one value."""
    return np.asarray(~np.isnan(values).all(axis=1))
