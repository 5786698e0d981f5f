"""Chunks put back in order, and their runs laid on one clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from analysis.recordings.browser.chunk import OWN, STRAP_SOURCE, Chunk, Event, Packet

# A viewing that goes on the next day would otherwise be a day of missing samples.
LONGEST_BREAK_S = 3600.0


@dataclass(frozen=True, eq=False)
class Run:
    """One connection of a headset. Its own times count from `start_s` on the viewing's clock."""

    device: str
    start_s: float
    started_s: float
    server_started_s: float | None
    packets: tuple[Packet, ...]
    events: tuple[Event, ...]
    n_missing: int

    @property
    def headset_packets(self) -> list[Packet]:
        return [packet for packet in self.packets if packet.source != STRAP_SOURCE]

    @property
    def strap_packets(self) -> list[Packet]:
        return [packet for packet in self.packets if packet.source == STRAP_SOURCE]

    @property
    def length_s(self) -> float:
        return max(
            (each.time_s for part in (self.packets, self.events) for each in part), default=0
        )


def join_runs(chunks: Iterable[Chunk]) -> list[Run]:
    """Runs in order, on a clock that starts with the first. A repeated chunk counts once."""
    numbered: dict[str, dict[int, Chunk]] = defaultdict(dict)
    for chunk in chunks:
        numbered[chunk.run].setdefault(chunk.number, chunk)
    runs = [_run([own[number] for number in sorted(own)]) for own in numbered.values()]
    # The participant's clock may have been set between two runs; the server's orders them better.
    by_server = all(run.server_started_s for run in runs)
    runs.sort(key=lambda run: (by_server and run.server_started_s) or run.started_s)
    return list(_on_one_clock(runs))


def _run(chunks: list[Chunk]) -> Run:
    latest_s = [chunk.server_started_s for chunk in chunks if chunk.server_started_s]
    events = [event for chunk in chunks for event in chunk.events]
    return Run(
        device=chunks[0].device,
        start_s=0.0,
        started_s=chunks[0].started_s,
        server_started_s=min(latest_s, default=None),
        packets=tuple(packet for chunk in chunks for packet in chunk.packets),
        events=tuple(sorted(events, key=lambda event: event.time_s)),
        n_missing=chunks[-1].number + 1 - len(chunks),
    )


def _on_one_clock(runs: list[Run]) -> Iterator[Run]:
    # A file from the headset's own software is placed by the true clock time, however long after.
    longest_s = float("inf") if all(run.device == OWN for run in runs) else LONGEST_BREAK_S
    start_s = 0.0
    for run, following in zip(runs, [*runs[1:], None], strict=False):
        yield replace(run, start_s=start_s)
        if following:
            break_s = following.started_s - run.started_s - (length_s := run.length_s)
            start_s += length_s + min(max(break_s, 0), longest_s)
