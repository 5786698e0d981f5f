"""A recording as attnweb exports it: exactly what was read, without the original's header.

One line of JSON describes it. Each channel's samples follow in turn, as little-endian floats.
"""

import json
import math
from collections.abc import Iterator

import numpy as np

from analysis.errors import InputError
from analysis.recordings import limits, store
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Channel, Recording
from analysis.recordings.source import Source

SUFFIX = ".attnweb"
SIGNATURE = b'{"attnweb_recording": '
MAX_DESCRIPTION_BYTES = 256 << 20
TYPES = {4: "<f4", 8: "<f8"}


def write(recording: Recording) -> Iterator[bytes]:
    sizes = [[len(each.samples), each.samples.itemsize] for each in recording.channels]
    header = {"attnweb_recording": store.describe(recording), "sizes": sizes}
    yield json.dumps(header).encode() + b"\n"
    for channel in recording.channels:
        yield channel.samples.astype(TYPES[channel.samples.itemsize], copy=False).tobytes()


def matches(source: Source) -> bool:
    return source.head.startswith(SIGNATURE)


def read(source: Source, options: ReadOptions) -> Recording:
    with source.path.open("rb") as file:
        header = json.loads(file.readline(MAX_DESCRIPTION_BYTES))
        if header["attnweb_recording"]["version"] > store.VERSION:
            raise InputError("it was exported by a newer attnweb. Upgrade to read it.")
        sizes = [(int(count), np.dtype(TYPES[width])) for count, width in header["sizes"]]
        expected = sum(abs(count) * kind.itemsize for count, kind in sizes)
        if file.tell() + expected != source.size:
            raise InputError("it is cut short or damaged. Export it again.")
        arrays = {f"channel_{i}": np.fromfile(file, kind, n) for i, (n, kind) in enumerate(sizes)}
    recording = store.rebuild(header["attnweb_recording"], arrays, None)
    for channel in recording.channels:
        _check(channel)
    if not all(math.isfinite(span.start_s + span.end_s) for span in recording.flagged):
        raise InputError("its list of bad spans is damaged. Export it again.")
    texts = [text for each in recording.channels for text in (each.name, each.unit)]
    texts += [recording.format, *recording.problems, *(each.label for each in recording.markers)]
    if not all(isinstance(text, str) for text in texts):
        raise InputError("its description is damaged. Export it again.")
    return recording


def _check(channel: Channel) -> None:
    if not abs(channel.start_s) <= limits.MAX_DURATION_S or np.isinf(channel.samples).any():
        raise InputError(f"its channel {channel.name} is damaged. Export it again.")
