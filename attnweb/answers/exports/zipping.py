"""A zip that is sent while it is being written."""

import time
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, cast

from django.core.files.storage import default_storage
from django.db.models.fields.files import FieldFile

PIECE_BYTES = 1 << 20

Member = tuple[str, str | Iterable[bytes]]


class _Pipe(list[bytes]):
    """It cannot seek, so `zipfile` puts each member's sizes after its data."""

    def write(self, data: bytes) -> int:
        self.append(bytes(data))
        return len(data)

    def flush(self) -> None:
        pass

    def drain(self) -> Iterator[bytes]:
        if self:
            yield b"".join(self)
            self.clear()


def zipped(members: Iterable[Member]) -> Iterator[bytes]:
    pipe = _Pipe()
    with zipfile.ZipFile(cast(Any, pipe), "w") as archive:
        for name, content in members:
            info = zipfile.ZipInfo(name, time.gmtime()[:6])
            info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
            with archive.open(info, "w", force_zip64=True) as sink:
                for block in [content.encode()] if isinstance(content, str) else content:
                    for start in range(0, len(block), PIECE_BYTES):
                        sink.write(block[start : start + PIECE_BYTES])
                        yield from pipe.drain()
    yield from pipe.drain()


def stored(file: FieldFile) -> Iterator[bytes]:
    with default_storage.open(str(file.name)) as source:
        yield from source.chunks(PIECE_BYTES)
