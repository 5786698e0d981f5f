"""Markers from the columns of a table that hold codes or words."""

from collections.abc import Iterable

from analysis.recordings.build import label_of, markers_from_codes
from analysis.recordings.clock import Clock
from analysis.recordings.recording import Marker
from analysis.recordings.text.columns import Table


def read_markers(table: Table, columns: Iterable[int], clock: Clock) -> list[Marker]:
    """A marker wherever a column changes to something other than blank or 0."""
    return [marker for index in columns for marker in _markers(table, index, clock)]


def _markers(table: Table, index: int, clock: Clock) -> list[Marker]:
    if table.texts(index).dtype.kind in "fiu":
        return markers_from_codes(table.numbers(index), clock.rate_hz, clock.slots)
    labels = [(row, label_of(text.strip("[]'"))) for row, text in table.filled(index)]
    before = dict(labels)
    return [
        Marker(float(clock.slots[row] / clock.rate_hz), label)
        for row, label in labels
        if label not in ("", "0") and before.get(row - 1) != label
    ]
