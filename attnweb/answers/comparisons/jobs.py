from dataclasses import asdict

from analysis.audience.cuts.aligning import Cut, align, step_for
from attnweb.answers.comparisons.aligning import ALIGNING, basis_of
from attnweb.answers.comparisons.models import CutAlignment
from attnweb.answers.comparisons.thumbnails import thumbnails
from attnweb.answers.moments.services import cues_of
from attnweb.answers.segments.services import MEASURING
from attnweb.base.core.files import local_path
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.videos.models import Video


@job_kind(ALIGNING, queue="video", waits_for=(MEASURING,))
def align_cuts(lease: Lease) -> None:
    videos = Video.objects.filter(pk=lease.params["video_id"])
    new = videos.first()
    if new is None or (old := new.previous_cut) is None:
        return
    basis, step_s = basis_of(old, new), step_for(old.known_duration_s(), new.known_duration_s())
    before = _cut(old, step_s)
    lease.report(0.45)
    found = {"basis": basis, "steps": asdict(align(before, _cut(new, step_s)))}
    with lease.saving():
        if videos.exists():
            CutAlignment.objects.update_or_create(video=new, defaults=found)


def _cut(video: Video, step_s: int) -> Cut:
    duration_s, pictures = video.known_duration_s(), None
    if video.playable:
        with local_path(video.playable) as path:
            pictures = thumbnails(path, name=video.name, duration_s=duration_s, step_s=step_s)
    return Cut(duration_s, pictures, cues_of(video))
