"""Lab Streaming Layer's XDF, read by pyxdf. Names of streams and hosts are never shown."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.recordings.assemble import Signal, clock_problems, place_signals
from analysis.recordings.build import from_unix, label_of
from analysis.recordings.clock import Clock, fit_clock
from analysis.recordings.kinds import kind_by_name, kind_of
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Kind, Marker, Recording
from analysis.recordings.source import Source
from analysis.recordings.text.guesses import rate_from_stamps
from analysis.recordings.units import standard_unit
from analysis.recordings.xdf_chunks import MAGIC, open_sound_chunks

DAMAGED = "It is damaged or cut short. What could be read is kept, and the rest is left missing."


def matches(source: Source) -> bool:
    return source.head.startswith(MAGIC)


def read(source: Source, options: ReadOptions) -> Recording:
    import pyxdf

    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    file, whole = open_sound_chunks(source.path)
    with file:
        # The library's own smoothing would spread a short loss over the whole stream.
        streams, header = pyxdf.load_xdf(file, dejitter_timestamps=False)
    streams = [stream for stream in streams if len(stream["time_stamps"])]
    sampled = [(stream, _clock(stream)) for stream in streams if not _holds_markers(stream)]
    if not sampled:
        raise InputError("it holds no stream of samples. Tick the EEG stream in LabRecorder.")
    sampled.sort(key=lambda pair: _kind(pair[0]) != Kind.EEG)
    origin_s = sampled[0][1].origin_s
    channels = [
        channel
        for stream, clock in sampled
        for channel in place_signals(clock, list(_signals(stream)), clock.origin_s - origin_s)
    ]
    problems = [problem for _, clock in sampled for problem in clock_problems(clock)]
    return Recording(
        "XDF",
        tuple(channels),
        tuple(
            m for stream in streams if _holds_markers(stream) for m in _markers(stream, origin_s)
        ),
        started_at=from_unix(origin_s) or _created_at(header),
        problems=tuple(dict.fromkeys(problems if whole else [DAMAGED, *problems])),
    )


def _child(node: Any, *path: str) -> Any:
    """The first element at `path` in XML that the library has turned into lists and dicts."""
    for name in path:
        node = (node.get(name) or [None])[0] if isinstance(node, dict) else None
    return node


def _text(node: Any, *path: str) -> str:
    found = _child(node, *path)
    return found.strip() if isinstance(found, str) else ""


def _kind(stream: Any) -> Kind:
    type = _text(stream["info"], "type")
    return kind_by_name(type) or (Kind.EEG if type.lower() in ("", "exg", "signal") else Kind.OTHER)


def _stated_rate(stream: Any) -> float:
    return float(_text(stream["info"], "nominal_srate"))


def _holds_markers(stream: Any) -> bool:
    if isinstance(stream["time_series"], list):
        return True
    return not _stated_rate(stream) and kind_by_name(_text(stream["info"], "type")) in (
        None,
        Kind.OTHER,
    )


def _clock(stream: Any) -> Clock:
    stamps_s = stream["time_stamps"]
    rate_hz = _stated_rate(stream) or rate_from_stamps(stamps_s) or 1.0
    clock = fit_clock(len(stamps_s), rate_hz, stamps_s=stamps_s)
    return clock if np.isfinite(clock.origin_s) else replace(clock, origin_s=float(stamps_s[0]))


def _signals(stream: Any) -> Iterator[Signal]:
    listed = _child(stream["info"], "desc", "channels")
    described = listed.get("channel", []) if isinstance(listed, dict) else []
    stream_kind = _kind(stream)
    prefix = "Channel" if stream_kind == Kind.EEG else _text(stream["info"], "type")
    for index, values in enumerate(stream["time_series"].T):
        about = described[index] if index < len(described) else None
        name = _text(about, "label") or _text(about, "name") or f"{prefix} {index + 1}"
        unit = standard_unit(_text(about, "unit"))
        kind = kind_of(name, unit, kind_by_name(_text(about, "type")) or stream_kind)
        # A stream of contact qualities or band powers names its channels after electrodes too.
        declared = kind_by_name(_text(stream["info"], "type"))
        yield Signal(name, values, unit, declared if declared and kind == Kind.EEG else kind)


def _markers(stream: Any, origin_s: float) -> Iterator[Marker]:
    """A wide stream of numbers with no rate is something else, such as gaze."""
    rows = stream["time_series"]
    if (
        isinstance(rows, list)
        or rows.shape[1] == 1
        or "marker" in _text(stream["info"], "type").lower()
    ):
        for time_s, row in zip(stream["time_stamps"].tolist(), rows, strict=True):
            yield Marker(time_s - origin_s, " ".join(map(label_of, row)).strip())


def _created_at(header: Any) -> datetime | None:
    try:
        return datetime.fromisoformat(_text((header or {}).get("info"), "datetime"))
    except ValueError:
        return None
