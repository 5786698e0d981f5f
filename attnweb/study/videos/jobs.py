from collections.abc import Iterator
from contextlib import contextmanager

from analysis.errors import InputError
from attnweb.base.core.files import discard, local_path, scratch_folder, store_path
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies import changes
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.models import LONGEST_S, Video
from attnweb.study.videos.playable import Playable


@job_kind("probe_video")
def probe_video(lease: Lease) -> None:
    """Kept off the video queue, because scoring needs the length and not the conversion."""
    videos = Video.objects.filter(pk=lease.params["video_id"])
    video = videos.first()
    if video is None or video.playable:
        return
    with _failure_shown(lease), local_path(video.original) as path:
        info = ffmpeg.probe(path, name=video.original_name)
        if info.duration_s > LONGEST_S:
            raise InputError(f"{video.original_name} lasts over {LONGEST_S // 3600} hours.")
    with lease.saving():
        videos.update(
            # A length that was given stays, so that a study scores the same here and by command.
            duration_s=video.duration_s or info.duration_s,
            frame_rate_hz=info.frame_rate_hz,
            content_type=info.content_type,
            status=Video.Status.READY if info.content_type else Video.Status.PROCESSING,
            error="",
        )
        if not info.content_type:
            enqueue("convert_video", study=video.study, title=f"Convert {video}", video_id=video.pk)
        if video.duration_s is None:
            changes.announce(video)
        if info.content_type and (ready := videos.first()):
            changes.announce(Playable(ready))


@job_kind("convert_video", queue="video")
def convert_video(lease: Lease) -> None:
    videos = Video.objects.filter(pk=lease.params["video_id"], converted="")
    video = videos.first()
    if video is None:
        return
    with _failure_shown(lease), local_path(video.original) as path, scratch_folder() as folder:
        target = folder / "converted.mp4"
        ffmpeg.convert(path, target, name=video.original_name, on_progress=lease.report)
        name = store_path(target, study_id=video.study_id, suffix=".mp4")
    with lease.saving(name):
        ready = {"content_type": "video/mp4", "status": Video.Status.READY, "error": ""}
        if videos.update(converted=name, **ready):
            video.refresh_from_db()
            changes.announce(Playable(video))
        else:
            discard(name)


@contextmanager
def _failure_shown(lease: Lease) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        with lease.saving():
            videos = Video.objects.filter(pk=lease.params["video_id"])
            videos.update(status=Video.Status.FAILED, error=str(error))
        raise
