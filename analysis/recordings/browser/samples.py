"""One recording from the runs of a viewing. No sample is changed, dropped or made up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import reduce
from itertools import pairwise

import numpy as np

from analysis.recordings.assemble import check_not_empty
from analysis.recordings.browser.chunk import OWN, SIMULATED, Packet
from analysis.recordings.browser.doubts import doubts_of_samples
from analysis.recordings.browser.heart import decode_heart
from analysis.recordings.browser.muse import decode_muse
from analysis.recordings.browser.playback import find_markers
from analysis.recordings.browser.runs import LONGEST_BREAK_S, Run
from analysis.recordings.merging import merge_recordings
from analysis.recordings.recording import BadSpan, Kind, Reason, Recording
from analysis.recordings.thinkgear.packets import Decoder
from analysis.recordings.thinkgear.seconds import stream_of, to_recording

FORMAT = "attnweb live viewing"
SIMULATED_FORMAT = f"{FORMAT} (SIMULATED headset)"
# The decoders want Unix times. Any fixed one serves, even if the participant's clock is absurd.
ZERO_S = 1e9
OF_STRAP = (Kind.BEATS, Kind.HEART_RATE)

Part = tuple[float, Recording]


def join_samples(runs: Sequence[Run]) -> Recording | None:
    """The samples and markers of all runs; None if no sensor sent any."""
    decoded = [(run, decode_run(run)) for run in runs if run.device != OWN]
    parts = sorted(
        (
            part
            for device in dict.fromkeys(run.device for run in runs)
            for part in _on_one_grid([p for run, p in decoded if p and run.device == device])
        ),
        key=lambda part: part[0],
    )
    n_connections = sum(1 for run, part in decoded if part and not run.jump_s)
    sleeps_s = list(_sleeps_s(parts, runs))
    if parts:
        _check_not_sparse(parts)
    if heart := _decode_strap(runs):
        parts = sorted([*parts, heart], key=lambda part: part[0])
    if not parts:
        return None
    origin_s, first = parts[0]
    joined = reduce(
        lambda so_far, p: merge_recordings(so_far, p[1], p[0] - origin_s), parts[1:], first
    )
    simulated = any(run.device == SIMULATED for run in runs)
    return replace(
        joined,
        format=SIMULATED_FORMAT if simulated else FORMAT,
        channels=tuple(sorted(joined.channels, key=lambda channel: channel.kind in OF_STRAP)),
        markers=tuple(sorted(find_markers(runs, origin_s), key=lambda marker: marker.time_s)),
        flagged=(
            *joined.flagged,
            *(BadSpan(start - origin_s, end - origin_s, Reason.ASLEEP) for start, end in sleeps_s),
        ),
        started_at=datetime.fromtimestamp(runs[0].started_s + origin_s, UTC),
        problems=(*joined.problems, *_problems(runs, n_connections, simulated)),
    )


def origin_of(recording: Recording, runs: Sequence[Run]) -> float:
    """Where a joined recording starts on the viewing's clock."""
    return recording.started_at.timestamp() - runs[0].started_s if recording.started_at else 0.0


def decode_run(run: Run) -> Part | None:
    """When the headset's first sample lies on the viewing's clock, and its samples."""
    decode = decode_muse if run.device == "muse" else _decode_thinkgear
    return _placed(decode(run.headset_packets, ZERO_S), run.start_s)


def _decode_strap(runs: Sequence[Run]) -> Part | None:
    """All runs at once, since a strap stays connected from one to the next."""
    arrivals = [(run.start_s + p.time_s, p.data) for run in runs for p in run.strap_packets]
    return _placed(decode_heart(arrivals, ZERO_S), 0.0)


def _placed(recording: Recording | None, zero_at_s: float) -> Part | None:
    if recording is None:
        return None
    began_s = recording.started_at.timestamp() - ZERO_S if recording.started_at else 0.0
    return zero_at_s + began_s, recording


def _decode_thinkgear(arrivals: Sequence[Packet], zero_s: float) -> Recording | None:
    packets = Decoder().feed(b"".join(arrival.data for arrival in arrivals))
    if not len(packets.raw):
        return None
    ends = np.cumsum([len(arrival.data) for arrival in arrivals])
    times_s = np.array([arrival.time_s for arrival in arrivals])
    stamps_s = zero_s + times_s[np.searchsorted(ends, packets.offsets, side="right")]
    return to_recording("ThinkGear", stream_of(packets, stamps_s))


def _on_one_grid(parts: list[Part]) -> Iterator[Part]:
    """One device's parts at the rate of the longest, which measures it best, and whole steps apart.

    Joining them then moves samples without resampling. Each keeps its middle where it was.
    """
    if not parts:
        return
    model = max((part for _, part in parts), key=lambda part: part.duration_s).channels[0]
    first_s, taken = None, 0
    for start_s, part in parts:
        length, stretch = len(part.channels[0].samples), part.channels[0].rate_hz / model.rate_hz
        start_s += part.duration_s * (1 - stretch) / 2
        first_s = start_s if first_s is None else first_s
        slot = max(taken, round((start_s - first_s) * model.rate_hz))
        taken = slot + length
        rates = {"rate_hz": model.rate_hz, "nominal_rate_hz": model.nominal_rate_hz}
        channels = tuple(replace(channel, **rates) for channel in part.channels)  # type: ignore[arg-type]
        flagged = tuple(
            replace(span, start_s=span.start_s * stretch, end_s=span.end_s * stretch)
            for span in part.flagged
        )
        yield first_s + slot / model.rate_hz, replace(part, channels=channels, flagged=flagged)


def _sleeps_s(parts: list[Part], runs: Sequence[Run]) -> Iterator[tuple[float, float]]:
    """The gaps in which the computer slept, so that the headset is not blamed for them."""
    middles_s = [
        run.start_s - min(run.jump_s, LONGEST_BREAK_S) / 2 for run in runs if run.jump_s > 0
    ]
    for (start_s, part), (next_s, _) in pairwise(parts):
        if any(start_s + part.duration_s < middle_s < next_s for middle_s in middles_s):
            yield start_s + part.duration_s, next_s


def _check_not_sparse(parts: list[Part]) -> None:
    (first_s, _), (last_s, last) = parts[0], parts[-1]
    length = (last_s + last.duration_s - first_s) * last.channels[0].rate_hz
    check_not_empty(1, sum(len(part.channels[0].samples) for _, part in parts), length)


def _problems(runs: Sequence[Run], n_parts: int, simulated: bool) -> Iterator[str]:
    if simulated:
        yield "A simulated headset made it: no person was recorded."
    if n_parts > 1:
        yield f"The headset was connected {n_parts} times, and the time between is left missing."
    yield from doubts_of_samples(runs)
    if n_missing := sum(run.n_missing for run in runs):
        yield f"About {n_missing} s never arrived from the viewer's browser."
