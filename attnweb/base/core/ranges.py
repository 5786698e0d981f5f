"""Serves a stored file with Range requests, which browsers need to seek in a video."""

import re
from typing import Any

from django.core.files.storage import default_storage
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase

# Browsers ask for "the rest" and then stop reading, which would hold a server thread.
MAX_RANGE_BYTES = 4 << 20
RANGE = re.compile(r"bytes=(\d{0,18})-(\d{0,18})")


def serve_file(request: HttpRequest, file: FieldFile, content_type: str) -> HttpResponseBase:
    wanted = _wanted_range(request.headers.get("Range", ""), file.size)
    if wanted is None:
        response: HttpResponseBase = FileResponse(
            default_storage.open(str(file.name)), content_type=content_type
        )
    else:
        response = _partial(file, wanted[:MAX_RANGE_BYTES], content_type)
    response["Accept-Ranges"] = "bytes"
    response["Cache-Control"] = "private, no-cache"
    return response


def _wanted_range(header: str, size: int) -> range | None:
    """None for a header that RFC 9110 lets us ignore; an empty range if it lies past the end."""
    match = RANGE.fullmatch(header.strip())
    if not match or not any(match.groups()):
        return None
    first, last = match.groups()
    if not first:
        return range(max(0, size - int(last)), size)
    if last and int(last) < int(first):
        return None
    return range(int(first), min(size, int(last) + 1) if last else size)


def _partial(file: FieldFile, wanted: range, content_type: str) -> HttpResponse:
    if not wanted:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{file.size}"})
    with default_storage.open(str(file.name)) as source:
        body = _read(source, wanted)
    headers = {"Content-Range": f"bytes {wanted.start}-{wanted[-1]}/{file.size}"}
    return HttpResponse(body, status=206, content_type=content_type, headers=headers)


def _read(source: Any, wanted: range) -> bytes:
    if hasattr(source, "obj"):  # Seeking in a file on S3 would download all of it first.
        return source.obj.get(Range=f"bytes={wanted.start}-{wanted[-1]}")["Body"].read()
    source.seek(wanted.start)
    return source.read(len(wanted))
