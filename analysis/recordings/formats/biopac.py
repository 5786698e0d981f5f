"""BIOPAC's AcqKnowledge files, read by bioread. The journal, which is free text, is never shown."""

import logging
import struct
from typing import Any

from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.build import make_channel
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Kind, Marker, Recording
from analysis.recordings.source import Source

REVISIONS = range(30, 200)
HEADER_BYTES = range(100, 200_000)


def matches(source: Source) -> bool:
    """There is no signature, but a revision and the header's length follow the first two bytes."""
    if len(source.head) < 200:
        return False
    starts = (struct.unpack_from(f"{order}2i", source.head, 2) for order in "<>")
    return any(revision in REVISIONS and length in HEADER_BYTES for revision, length in starts)


def read(source: Source, options: ReadOptions) -> Recording:
    import bioread

    logging.getLogger("bioread").setLevel(logging.CRITICAL)  # it reports what we go on to refuse
    _check(bioread.read_headers(str(source.path)), source)
    file = bioread.read_file(str(source.path))
    events = file.event_markers or []
    return Recording(
        "BIOPAC",
        tuple(
            make_channel(c.name, c.data, c.samples_per_second, c.units, unnamed=Kind.OTHER)
            for c in file.channels
        ),
        tuple(Marker(e.sample_index / file.samples_per_second, e.text or e.type) for e in events),
        started_at=next((e.date_created_utc for e in events if e.sample_index == 0), None),
    )


def _check(headers: Any, source: Source) -> None:
    if headers is None:
        raise InputError("its AcqKnowledge header is damaged or cut short. Copy it again.")
    limits.check_channels(len(headers.channels))
    limits.check_count(sum(channel.point_count for channel in headers.channels))
    stated = sum(channel.point_count * channel.sample_size for channel in headers.channels)
    if stated > source.size and not headers.graph_header.compressed:
        raise InputError("it is truncated: some of its samples are missing. Copy it again.")
