from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.methods.targets import tidy_label
from attnweb.base.core.files import (
    delete_with_files,
    discard,
    removed_on_failure,
    sha256_of,
    store_path,
)
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies import changes
from attnweb.study.studies.models import Study
from attnweb.study.videos import cuts
from attnweb.study.videos.models import LONGEST_S, Segment, Video


def add_video(
    *,
    study: Study,
    name: str = "",
    files: Sequence[Path] = (),
    duration_s: float | None = None,
    previous_cut: Video | None = None,
) -> Video:
    """With no file a video needs a name and a length, and its curves stand without a player.

    A new cut with no name is named after the one before it.
    """
    if previous_cut and not name:
        name = cuts.name_after(previous_cut)
    if not files and not (name and duration_s):
        raise InputError("Choose a video file, or give a name and a length.")
    name = (name or files[0].stem)[:200]
    video = Video(study=study, name=name, duration_s=duration_s, previous_cut=previous_cut)
    _check(video)
    stored = _store(video, files) if files else {}
    with removed_on_failure(stored.get("original", "")), transaction.atomic():
        study.lock()
        _save(video, stored)
    return video


def update_video(video: Video, *, files: Sequence[Path] = (), **fields: Any) -> Video:
    """A file can be added later, or replace one that failed; a playable one is never replaced."""
    if files and video.status in (Video.Status.READY, Video.Status.PROCESSING):
        raise InputError(f"{video} already has a file. Upload a new cut instead.")
    if fields.get("duration_s") is None or video.playable:
        fields.pop("duration_s", None)
    stored = _store(video, files) if files else {}
    with removed_on_failure(stored.get("original", "")), transaction.atomic():
        video.study.lock()
        video.refresh_from_db()
        before_s = video.duration_s
        if stored:
            discard(video.original.name)
        _save(video, fields | stored)
        if video.duration_s != before_s:
            changes.announce(video)
    return video


@transaction.atomic
def delete_video(video: Video) -> None:
    changes.forget_sessions(video.study, video.sessions.all())
    cuts.close_gap(video)
    delete_with_files(Video.objects.filter(pk=video.pk))


def _check(video: Video) -> None:
    if video.study.videos.exclude(pk=video.pk).filter(name=video.name).exists():
        raise InputError(f"This study already has a video named {video.name!r}.")
    if video.duration_s is not None and not 1 <= video.duration_s <= LONGEST_S:
        raise InputError(f"{video.name}: a video lasts from 1 s to {LONGEST_S // 3600} hours.")
    cuts.check_previous(video)


def _store(video: Video, files: Sequence[Path]) -> dict[str, Any]:
    if len(files) > 1:
        raise InputError("Add one video at a time.")
    return {
        "original": store_path(files[0], study_id=video.study_id),
        "original_name": files[0].name,
        "sha256": sha256_of(files[0]),
        "status": Video.Status.PROCESSING,
        "error": "",
    }


def _save(video: Video, fields: dict[str, Any]) -> None:
    for name, value in fields.items():
        setattr(video, name, value)
    _check(video)
    video.save()
    if "original" in fields:
        enqueue("probe_video", study=video.study, title=f"Check {video}", video_id=video.pk)


@transaction.atomic
def save_segment(segment: Segment, **fields: Any) -> Segment:
    """Creates or changes a segment. Labels train the model, so they queue an analysis."""
    segment.video.study.lock()
    was_labelled = Segment.objects.filter(pk=segment.pk).exclude(label="").exists()
    for name, value in fields.items():
        setattr(segment, name, value)
    segment.label = tidy_label(segment.label)
    _check_segment(segment)
    segment.save()
    if was_labelled or segment.label:
        changes.announce(segment)
    return segment


@transaction.atomic
def delete_segment(segment: Segment) -> None:
    if segment.label:
        changes.announce(segment)
    segment.delete()


def _check_segment(segment: Segment) -> None:
    video = segment.video
    if not 0 <= segment.start_s < segment.end_s:
        raise InputError("A segment starts at 0 or later, and ends after it starts.")
    if segment.end_s > (video.duration_s or LONGEST_S) + 1:
        raise InputError(f"The segment ends at {segment.end_s:g} s, after the end of {video}.")
    others = video.segments.exclude(pk=segment.pk).exclude(label__in=["", segment.label])
    clash = others.filter(start_s__lt=segment.end_s, end_s__gt=segment.start_s).first()
    if segment.label and clash:
        raise InputError(f"The segment overlaps “{clash}”, which is labelled {clash.label}.")
