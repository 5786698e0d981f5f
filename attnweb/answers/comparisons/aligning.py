"""Asking for a new cut to be aligned with the one before it, and reading the outcome."""

from analysis.audience.cuts.aligning import Alignment
from attnweb.answers.comparisons.models import CutAlignment
from attnweb.answers.moments.models import Captions
from attnweb.answers.segments.services import request_scene_cuts, scene_cuts_s
from attnweb.base.core.digest import digest
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.videos.models import Video

ALIGNING = "align_cuts"
FORMAT = 1


def basis_of(old: Video, new: Video) -> str:
    """Changes when either cut gains a file, other captions or another length."""
    captions = dict(Captions.objects.filter(video__in=[old, new]).values_list("video", "file"))
    cuts = [(v.pk, bool(v.playable), v.duration_s, captions.get(v.pk)) for v in (old, new)]
    return digest([FORMAT, cuts])


def alignment_of(old: Video, new: Video) -> Alignment | None:
    row = CutAlignment.objects.filter(video=new, basis=basis_of(old, new)).first()
    return Alignment(**row.steps) if row else None


def request_alignment(old: Video, new: Video) -> bool:
    """Whether one is on its way. One that failed is tried again only from the list of jobs."""
    if Video.Status.PROCESSING in (old.status, new.status):
        return True
    if not (old.duration_s and new.duration_s):
        return False
    basis = basis_of(old, new)
    asked = new.study.jobs.filter(kind=ALIGNING, params__basis=basis)
    if asked.exclude(status=Job.Status.DONE).exists():
        return asked.filter(status__in=Job.UNFINISHED).exists()
    if old.playable and scene_cuts_s(old) is None:
        request_scene_cuts(video=old)
    title = f"Match {new} with {old}"
    enqueue(ALIGNING, study=new.study, title=title, video_id=new.pk, basis=basis)
    return True
