"""The clips that a shared link plays, cut when they are first asked for."""

import threading
from contextlib import suppress

from django.db import IntegrityError, transaction
from django.db.models import Q

from analysis.audience.summary import clip_span_s
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.reports.cutting import cut_clip
from attnweb.answers.reports.models import Clip
from attnweb.base.core import files
from attnweb.scoring.results.selection import select
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

Span = tuple[int, int]

# Readers need no account, so they get one FFmpeg at a time and few of the server's threads.
CUTTING, WAITING = threading.Lock(), threading.BoundedSemaphore(4)


class NotCutError(Exception):
    """The server is busy with other clips, or FFmpeg failed. A later try may work."""


def clip_of(video: Video, span_s: Span) -> Clip | None:
    """None unless the stretch is one of the moments that a shared link now lists."""
    selection = select(video, user=None) if video.playable else None
    listed = {clip_span_s(each) for each in weighed_of(selection)[0].listed} if selection else set()
    if span_s not in listed:
        return None
    kept = video.clips.filter(start_s=span_s[0], end_s=span_s[1])
    if not kept.exists():
        if not WAITING.acquire(blocking=False):
            raise NotCutError
        try:
            with CUTTING:
                if not kept.exists():
                    _keep(video, span_s, _cut(video, span_s), listed)
        finally:
            WAITING.release()
    return kept.first()


def drop_unshared(study: Study) -> None:
    """Deletes the clips of each video that no link plays any more."""
    playing = study.shared_reports.filter(plays_moments=True)
    if not playing.filter(video=None).exists():
        unshared = Q(video__study=study) & ~Q(video__in=playing.values("video"))
        files.delete_with_files(Clip.objects.filter(unshared))


def _cut(video: Video, span_s: Span) -> str:
    """The name of the stored file."""
    source = video.converted or video.original
    with files.local_path(source) as path, files.scratch_folder() as folder:
        target, rate_hz = folder / "clip.mp4", video.timeline_rate_hz
        if not cut_clip(path, target, start_s=span_s[0], end_s=span_s[1], rate_hz=rate_hz):
            raise NotCutError
        return files.store_path(target, study_id=video.study_id, suffix=".mp4")


def _keep(video: Video, span_s: Span, name: str, listed: set[Span]) -> None:
    # Another server was quicker, or the video has just been deleted.
    with suppress(IntegrityError), files.removed_on_failure(name), transaction.atomic():
        study = video.study.lock()
        stale = [each.pk for each in video.clips.all() if (each.start_s, each.end_s) not in listed]
        files.delete_with_files(video.clips.filter(pk__in=stale))
        Clip.objects.create(video=video, start_s=span_s[0], end_s=span_s[1], file=name)
        drop_unshared(study)  # The link may have been revoked meanwhile.
