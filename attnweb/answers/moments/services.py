from collections.abc import Sequence
from pathlib import Path

from django.db import transaction

from analysis.audience.captions import MAX_CAPTION_BYTES, Cue, read_captions
from analysis.errors import InputError
from attnweb.answers.moments.models import Captions
from attnweb.base.core.files import delete_with_files, read_bytes, removed_on_failure, store
from attnweb.study.videos.models import Video


def set_captions(*, video: Video, files: Sequence[Path]) -> None:
    """Replaces the video's captions, unless the new file cannot be read."""
    if len(files) != 1:
        raise InputError("Choose one SRT or WebVTT file.")
    with files[0].open("rb") as file:
        data, name = file.read(MAX_CAPTION_BYTES + 1), files[0].name
    first = read_captions(data, name)[0]
    if video.duration_s and first.start_s >= video.duration_s:
        raise InputError(
            f"{name}: the first caption comes at {first.start_s:.0f} s, after the end of {video}. "
            "Export the captions with times counted from zero."
        )
    stored = store(data, study_id=video.study_id)
    with removed_on_failure(stored), transaction.atomic():
        video.study.lock()
        remove_captions(video=video)
        Captions.objects.create(video=video, name=name, file=stored)


def remove_captions(*, video: Video) -> None:
    delete_with_files(Captions.objects.filter(video=video))


def cues_of(video: Video) -> list[Cue]:
    captions = Captions.objects.filter(video=video).first()
    return read_captions(read_bytes(captions.file), captions.name) if captions else []
