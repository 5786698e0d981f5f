"""What the user confirms about a table that does not describe itself."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from analysis.errors import InputError


@dataclass(frozen=True)
class ReadOptions:
    """Files in a known format ignore these.

    `columns` are names, or numbers counted from 1. `unit` is one of `units.UNITS`. `time_column`
    is found by itself when None; "none" says that rows are evenly spaced whatever the table holds.
    """

    columns: tuple[str, ...] = ()
    rate_hz: float | None = None
    unit: str | None = None
    time_column: str | None = None

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise InputError(f"The sampling rate must be above 0 Hz, not {self.rate_hz:g}.")

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "columns": list(self.columns)}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        rate_hz = values.get("rate_hz")
        return cls(
            columns=tuple(str(column) for column in values.get("columns") or ()),
            rate_hz=None if rate_hz is None else float(rate_hz),
            unit=values.get("unit") or None,
            time_column=values.get("time_column") or None,
        )


@dataclass(frozen=True)
class Preview:
    """The top of a table. Tables with the same layout have the same `signature`."""

    header: list[str]
    rows: list[list[str]]
    signature: str


class NeedsConfirmation(InputError):
    """The table does not say what it holds. Read it again with `proposal`, once it is confirmed.

    The proposal's `rate_hz` is None when nothing in the file hints at one.
    """

    def __init__(self, message: str, proposal: ReadOptions, preview: Preview) -> None:
        super().__init__(message)
        self.proposal = proposal
        self.preview = preview
