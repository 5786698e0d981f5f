"""Storing a viewing's chunks as they come, and reading them back."""

import json
import zlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from analysis.errors import InputError
from analysis.recordings.browser.chunk import NO_DEVICE, OWN, parse_chunk
from analysis.recordings.browser.logfile import load_log
from analysis.recordings.browser.runs import Run, join_runs
from attnweb.base.core.files import read_bytes
from attnweb.collect.live.admission import check_allowed
from attnweb.collect.live.models import Chunk, Visit
from attnweb.collect.live.state import clean_state
from attnweb.study.viewings.models import Original

if TYPE_CHECKING:
    from analysis.recordings.recording import Recording

Entry = dict[str, Any]

MAX_CHUNK_BYTES = 256 << 10
MAX_VISIT_BYTES = 200 << 20  # about eight hours of either headset
KEPT_KEYS = ("version", "device", "started_ms", "packets", "events")


def add_chunk(visit: Visit, *, run: str, number: int, body: bytes, now_ms: float | None) -> None:
    """Stores a chunk unless it is there already. This takes no lock but the visit's own row.

    `now_ms` is the run's clock at the time of sending.
    """
    entry, now = _read(body), timezone.now()
    entry.update(run=run, number=number)
    if now_ms is not None and 0 <= now_ms < 1000 * now.timestamp():
        entry["server_started_ms"] = round(1000 * now.timestamp() - now_ms, 1)
    chunk, state = parse_chunk(entry), entry["state"]
    check_allowed(visit, chunk)
    if visit.received_bytes > MAX_VISIT_BYTES:
        raise InputError(f"A viewing may hold at most {MAX_VISIT_BYTES >> 20} MB.")
    # Whoever recorded a part of the video themselves is still asked for the file.
    has_file = chunk.device == NO_DEVICE and visit.device == OWN and "video_s" in visit.state
    device = OWN if has_file else chunk.device
    packed = zlib.compress(json.dumps(entry, separators=(",", ":")).encode(), 1)
    progress = {"device": device, "state": state, "heard_at": now, "unsealed": True}
    try:
        with transaction.atomic():
            same = Visit.objects.filter(pk=visit.pk)
            if not same.update(received_bytes=F("received_bytes") + len(body), **progress):
                raise Visit.DoesNotExist
            visit.chunks.create(run=run, number=number, stage=state.get("stage", ""), entry=packed)
    except IntegrityError:
        pass  # It was stored before, and the answer got lost.


def _read(body: bytes) -> Entry:
    if len(body) > MAX_CHUNK_BYTES:
        raise InputError(f"A chunk may hold at most {MAX_CHUNK_BYTES >> 10} kB.")
    try:
        sent = json.loads(body)
    except (ValueError, RecursionError):
        sent = None
    if not isinstance(sent, dict):
        raise InputError("A chunk must be a JSON object.")
    kept = {key: sent[key] for key in KEPT_KEYS if key in sent}
    return kept | {"state": clean_state(sent.get("state"))}


def unpacked(rows: QuerySet[Chunk]) -> list[Entry]:
    return [json.loads(zlib.decompress(entry)) for entry in rows.values_list("entry", flat=True)]


def sealed_entries(visit: Visit) -> list[Entry]:
    original = Original.objects.filter(recording__visit=visit).first()
    return load_log(read_bytes(original.file).decode().splitlines())[0] if original else []


def all_entries(visit: Visit) -> list[Entry]:
    # Rows first: any that sealing takes away meanwhile are then found in the file.
    waiting = unpacked(visit.chunks.all())
    return distinct(sealed_entries(visit) + waiting)


def distinct(entries: Iterable[Entry]) -> list[Entry]:
    first: dict[tuple[str, int], Entry] = {}
    for entry in entries:
        first.setdefault((entry["run"], entry["number"]), entry)
    return list(first.values())


def runs_in(entries: Iterable[Entry]) -> list[Run]:
    return join_runs(map(parse_chunk, entries))


def latest_run(visit: Visit, n_chunks: int) -> Run | None:
    """The last chunks of the run that is being sent, which hold about a second each."""
    return _latest_in(unpacked(visit.chunks.order_by("-id")[:n_chunks]))


def unstored_run(body: bytes, n_chunks: int) -> Run | None:
    """The same from a JSON list of chunks, newest first, which a rehearsal's page keeps itself."""
    try:
        entries = json.loads(body)
    except (ValueError, RecursionError):
        entries = None
    if not (isinstance(entries, list) and all(isinstance(e, dict) and "run" in e for e in entries)):
        raise InputError("Send a JSON list of chunks.")
    return _latest_in(entries[:n_chunks])


def _latest_in(entries: list[Entry]) -> Run | None:
    return runs_in(e for e in entries if e["run"] == entries[0]["run"])[-1] if entries else None


def recording_of(visit: Visit) -> "Recording | None":
    """Every sample and marker so far."""
    from analysis.recordings.browser.samples import join_samples

    return join_samples(runs_in(all_entries(visit)))
