from attnweb.answers.segments.models import SceneCuts
from attnweb.base.core.files import local_path
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.videos.models import Video
from attnweb.study.videos.pictures import find_cuts_s


@job_kind("find_scene_cuts", queue="video")
def find_scene_cuts(lease: Lease) -> None:
    videos = Video.objects.filter(pk=lease.params["video_id"])
    video = videos.first()
    if video is None or video.playable is None:
        return
    with local_path(video.playable) as path:
        times_s = find_cuts_s(path, name=video.name, duration_s=video.duration_s or 0)
    with lease.saving():
        if videos.exists():
            SceneCuts.objects.update_or_create(video=video, defaults={"times_s": times_s})
