from datetime import timedelta
from functools import partial

from django.utils import timezone

from analysis.errors import InputError
from attnweb.answers.segments.measuring import measure_next
from attnweb.answers.segments.models import SceneCuts
from attnweb.answers.segments.services import MEASURING, request_scene_cuts
from attnweb.base.core.files import discard, local_path, store
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.jobs.models import Job
from attnweb.study.videos.measuring import measure
from attnweb.study.videos.models import Video

LONGEST_HOLD_UP = timedelta(seconds=20)


class _ConversionWaitsError(Exception):
    """Nobody can watch a video until it is converted, so that goes first."""


@job_kind(MEASURING, queue="video")
def find_scene_cuts(lease: Lease) -> None:
    """Measures picture and sound too, since reading the file is most of the work."""
    video = Video.objects.filter(pk=lease.params["video_id"]).first()
    try:
        if video and not SceneCuts.objects.filter(video=video, measured__gt="").exists():
            _measure(lease, video)
    except _ConversionWaitsError:
        assert video
        request_scene_cuts(video=video)
    except InputError:
        measure_next(after=lease.job)
        raise
    measure_next(after=lease.job)


def _measure(lease: Lease, video: Video) -> None:
    if video.playable is None:
        return
    with local_path(video.playable) as path:
        report = partial(_report, lease)
        measured = measure(
            path, name=video.name, duration_s=video.duration_s or 0, on_progress=report
        )
    name = store(measured.to_bytes(), study_id=video.study_id, suffix=".npz")
    with lease.saving(name):
        if not Video.objects.filter(pk=video.pk).exists():
            discard(name)
            return
        # Cuts that were found before stay, since event analyses may rest on them.
        found = {"measured": name, "times_s": measured.cuts_s.tolist()}
        SceneCuts.objects.update_or_create(
            video=video, defaults={"measured": name}, create_defaults=found
        )


def _report(lease: Lease, progress: float) -> None:
    lease.report(progress)
    waiting = Job.objects.filter(kind="convert_video", status=Job.Status.QUEUED)
    if progress < 0.9 and waiting.filter(not_before__lt=timezone.now() - LONGEST_HOLD_UP).exists():
        raise _ConversionWaitsError
