"""Which video's picture and sound are measured next.

One is measured at a time on the whole site, so that the other workers stay free.
"""

from django.db.models import QuerySet

from attnweb.answers.segments.services import MEASURING, request_scene_cuts
from attnweb.study.jobs.models import Job
from attnweb.study.videos.models import Video

GIVEN_UP = (Job.Status.FAILED, Job.Status.CANCELLED)


def measure_next(*, among: QuerySet[Video] | None = None, after: Job | None = None) -> None:
    """Queues the newest video that lacks measurements. `after` is a job that is about to end."""
    videos = Video.objects.all() if among is None else among
    waiting = videos.filter(status=Video.Status.READY).exclude(scene_cuts__measured__gt="")
    if not waiting.exists():
        return
    jobs = Job.objects.filter(kind=MEASURING)
    if jobs.filter(status__in=Job.UNFINISHED).exclude(pk=after.pk if after else 0).exists():
        return
    given_up = {job.params["video_id"] for job in jobs.filter(status__in=GIVEN_UP)}
    tried = [each.pk for each in waiting.filter(pk__in=given_up) if was_given_up(each)]
    tried += [after.params["video_id"]] if after else []
    if video := waiting.exclude(pk__in=tried).last():
        request_scene_cuts(video=video)


def was_given_up(video: Video) -> bool:
    """Then it is only tried again when someone asks."""
    jobs = Job.objects.filter(study=video.study_id, kind=MEASURING, params__video_id=video.pk)
    return jobs.values_list("status", flat=True).order_by("queued_at").last() in GIVEN_UP
