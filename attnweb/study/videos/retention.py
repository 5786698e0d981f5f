"""The retention curve of an audience that a video already has."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from django.db import transaction

from analysis.errors import InputError
from analysis.recordings.retention import MAX_RETENTION_BYTES, Retention, read_retention
from attnweb.base.core.files import delete_with_files, removed_on_failure, store
from attnweb.study.studies import changes
from attnweb.study.videos.models import RetentionFile, Video


def set_retention(
    *, video: Video, files: Sequence[Path], duration_s: float | None = None
) -> RetentionFile:
    """Replaces the video's curve, unless the new file cannot be read.

    `duration_s` stands in for the length of a video that has not been checked yet.
    """
    if len(files) != 1:
        raise InputError("Choose one CSV or zip file.")
    with files[0].open("rb") as file:
        data, name = file.read(MAX_RETENTION_BYTES + 1), files[0].name
    read_retention(data, name, duration_s or video.known_duration_s())
    stored = store(data, study_id=video.study_id)
    with removed_on_failure(stored), transaction.atomic():
        video.study.lock()
        delete_with_files(RetentionFile.objects.filter(video=video))
        row = RetentionFile.objects.create(video=video, name=name, file=stored)
        changes.announce(row)
    return row


@transaction.atomic
def remove_retention(*, video: Video) -> None:
    video.study.lock()
    rows = RetentionFile.objects.filter(video=video)
    if row := rows.first():
        delete_with_files(rows)
        changes.announce(row)


def retention_of(video: Video) -> Retention | None:
    """None too if the file no longer fits the video's length, which its `problem` then says."""
    row = RetentionFile.objects.filter(video=video).select_related("video").first()
    with suppress(InputError):
        return row.read() if row else None
    return None
