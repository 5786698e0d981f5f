"""BrainFlow's CSV, which has no header. The board is told by its columns and its rate."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.counters import slots_from_counter
from analysis.recordings.formats import table as any_table
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.text.openbci import board_recording
from analysis.recordings.text.stamps import load_timed, unix_scale
from analysis.tables.layout import Layout

MUSE = "TP9 AF7 AF8 TP10"


@dataclass(frozen=True)
class Board:
    """`tolerance` is tight where another board has the same columns and nearly the same rate."""

    name: str
    time_at: int
    rates_hz: tuple[float, ...]
    channels: int | str
    tolerance: float = 0.15
    first_at: int = 1
    counter_at: int = 0

    @property
    def names(self) -> dict[int, str]:
        if isinstance(self.channels, str):
            return dict(enumerate(self.channels.split(), self.first_at))
        return {self.first_at + at: f"Channel {at + 1}" for at in range(self.channels)}


# From BrainFlow's board descriptions. Electrodes are named only where they cannot be moved.
BOARDS = (
    Board("Cyton", 22, (250, 500, 1000), 8),
    Board("Cyton with Daisy", 30, (125, 250, 500, 1000), 16),
    Board("Ganglion", 13, (200,), 4),
    Board("Ganglion with WiFi", 23, (1600,), 4),
    Board("Muse 2 or S", 6, (256,), MUSE, 0.012),
    Board("Muse 2016", 5, (256,), MUSE, 0.012),
    Board("Muse S Athena", 9, (256,), MUSE, 0.012),
    Board("Crown", 10, (256,), "CP3 C3 F5 PO3 PO4 F6 C4 CP4", 0.012),
    Board("Unicorn", 17, (250,), "Fz C3 Cz C4 Pz PO7 Oz PO8", first_at=0, counter_at=15),
    Board("FreeEEG32", 33, (512,), 32),
)


def matches(source: Source) -> bool:
    return _board(source.layout) is not None


def read(source: Source, options: ReadOptions) -> Recording:
    board = _board(source.layout)
    if board is None or options.columns:
        return any_table.read(source, options)
    marked = list(range(board.time_at + 1, source.layout.width))  # early versions have none
    table, stamps = load_timed(source, board.time_at, [board.counter_at, *board.names, *marked])
    seen_hz = _counted_rate(table.numbers(board.counter_at), stamps.times_s) or board.rates_hz[0]
    rate_hz = min(board.rates_hz, key=lambda hz: abs(seen_hz / hz - 1))
    if abs(seen_hz / rate_hz - 1) > board.tolerance:
        return any_table.read(source, options)
    recording = board_recording(
        "BrainFlow CSV",
        table,
        stamps,
        rate_hz=rate_hz,
        names=board.names,
        marked=marked,
        counter_at=board.counter_at,
    )
    note = f"It names no board; its columns and rate are those of a {board.name} at {rate_hz} Hz."
    return replace(recording, problems=(note, *recording.problems))


def _board(layout: Layout) -> Board | None:
    if layout.header and not all(name.isdecimal() for name in layout.header):
        return None
    for board in BOARDS:
        times = layout.numbers(board.time_at) if 0 < layout.width - board.time_at <= 2 else []
        if times and unix_scale(times[-1]) == 1:
            return board
    return None


def _counted_rate(counter: Floats, times_s: Floats) -> float | None:
    """Samples a second, lost ones included; None if there are too few to tell."""
    counter, times_s = counter[:50_000], times_s[:50_000]
    slots, lag = slots_from_counter(counter)[0], len(counter) // 4
    if lag < 100:
        return None
    if slots is None:
        slots = np.arange(len(counter))
    period_s = np.nanmedian((times_s[lag:] - times_s[:-lag]) / (slots[lag:] - slots[:-lag]))
    return float(1 / period_s) if period_s > 0 else None
