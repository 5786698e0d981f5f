"""The chunks of an XDF file, checked before a library allocates whatever they state."""

import io
import mmap
import re
from pathlib import Path
from typing import BinaryIO

from analysis.recordings import limits

MAGIC = b"XDF:"
BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")
STREAM_HEADER, SAMPLES, LAST_TAG = 2, 3, 6
CHANNEL_COUNT = re.compile(rb"<channel_count>\s*(\d{1,18})")


def open_sound_chunks(path: Path) -> tuple[BinaryIO, bool]:
    """The file without its damaged stretches, and whether it had none."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        stretches = _sound_stretches(data)
        if stretches == [(0, len(data))]:
            return path.open("rb"), True
        return io.BytesIO(b"".join(data[start:end] for start, end in stretches)), False


def _sound_stretches(data: mmap.mmap) -> list[tuple[int, int]]:
    """After damage, the format lets a reader start again at the next boundary chunk."""
    stretches, start, at = [], 0, len(MAGIC)
    widths: dict[bytes, int] = {}
    while True:
        while end := _chunk_end(data, at, widths):
            at = end
        stretches.append((start, at))
        if (boundary := data.find(BOUNDARY, at)) < 0:
            return stretches
        start = at = boundary + len(BOUNDARY)


def _chunk_end(data: mmap.mmap, at: int, widths: dict[bytes, int]) -> int | None:
    """None if no sound chunk starts here. Notes each stream's channel count in `widths`."""
    length, body = _number(data, at)
    tag, stream = int.from_bytes(data[body : body + 2], "little"), data[body + 2 : body + 6]
    if length < 2 or body + length > len(data) or not 1 <= tag <= LAST_TAG:
        return None
    if tag == STREAM_HEADER:
        if not (count := CHANNEL_COUNT.search(data[body : body + length])):
            return None
        widths[stream] = int(count[1])
        limits.check_channels(widths[stream])
    if (
        tag == SAMPLES
        and not 0 <= _number(data, body + 6)[0] * (widths.get(stream, length) + 1) < length
    ):
        return None
    return body + length


def _number(data: mmap.mmap, at: int) -> tuple[int, int]:
    """A number that begins with its own size, and where it ends; -1 if there is none."""
    size = data[at] if at < len(data) else 0
    if size not in (1, 4, 8):
        return -1, at
    return int.from_bytes(data[at + 1 : at + 1 + size], "little"), at + 1 + size
