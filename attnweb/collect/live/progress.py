"""How many viewers a study has at each stage, wherever they came from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q

from attnweb.collect.links.services import protocol_of
from attnweb.collect.live.models import Visit
from attnweb.scoring.results.audience import current_result
from attnweb.scoring.results.models import Curves, Trace
from attnweb.study.questionnaires.models import Kind, Question, Stage, Submission
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


@dataclass(frozen=True)
class Tally:
    """Each person counts once. `scored` are the usable ones who have a score of their own."""

    invited: int
    started: int
    finished: int
    usable: int
    scored: int = 0


@dataclass(frozen=True)
class Counted:
    """The viewings that the Results pages draw on, as (participant's id, video's id)."""

    scored: set[tuple[int, int]]
    usable: set[tuple[int, int]]

    @property
    def usable_by_video(self) -> dict[int, int]:
        """By video's id. One without usable viewers gives 0."""
        return Counter(video for _, video in self.usable)


@dataclass(frozen=True)
class Goal:
    """One video's viewers against the target, which holds for each video by itself."""

    video: Video | None
    tally: Tally
    target: int
    is_one_of_several: bool

    @property
    def is_reached(self) -> bool:
        return self.tally.usable >= self.target

    def __str__(self) -> str:
        if self.tally.usable > self.target:
            return f"{self.tally.usable} usable viewers, of {self.target} planned"
        return f"{self.tally.usable} of {self.target} usable viewers"


def goal_of(study: Study, among: Sequence[Video] = (), *, counted: Counted | None = None) -> Goal:
    """For the newest video `among` those, or else of all that are no calibration clip."""
    protocol = protocol_of(study)
    videos = [
        v for v in study.videos.all() if v not in (protocol.dull_clip, protocol.engaging_clip)
    ]
    video = max(among or videos, key=lambda video: video.pk, default=None)
    return Goal(
        video, tally(study, video, counted=counted), protocol.target_viewers, len(videos) > 1
    )


def tally(study: Study, video: Video | None = None, *, counted: Counted | None = None) -> Tally:
    """Everyone on the list counts as invited, and an uploaded viewing as finished."""
    of_video = {"video": video} if video else {}
    visits = Visit.objects.filter(participant=OuterRef("pk"), **of_video)
    sessions = Session.objects.filter(participant=OuterRef("pk"), **of_video)
    uploaded = sessions.filter(visit=None).exclude(expects_recording=True, recordings=None)
    people = study.participants.annotate(
        started=Exists(visits) | Exists(sessions),
        finished=Exists(visits.filter(step=Visit.Step.DONE)) | Exists(uploaded),
    )
    if video:
        people = people.filter(Q(started=True) | Q(pk__in=video.links.values("participant")))
    stages, counted = list(people.values_list("started", "finished")), counted or counted_in(study)
    return Tally(
        invited=len(stages),
        started=sum(started for started, _ in stages),
        finished=sum(finished for _, finished in stages),
        usable=_n_people(counted.usable, video),
        scored=_n_people(counted.scored, video),
    )


def _n_people(viewings: set[tuple[int, int]], video: Video | None) -> int:
    return len({person for person, watched in viewings if video is None or watched == video.pk})


def counted_in(study: Study) -> Counted:
    """Usable is a score, or else a place in a lane with no recording that was turned down."""
    result = current_result(study)
    if result is None:
        return Counted(set(), set())
    curves = Curves.objects.filter(result=result, video=OuterRef("video"))
    viewings = Session.objects.filter(Exists(curves)).annotate(
        scored=Exists(Trace.objects.filter(curves__result=result, session=OuterRef("pk"))),
        in_lane=Exists(curves.filter(sessions=OuterRef("pk"))),
    )
    # Playback that was not logged is null, and an empty log means that nothing was watched.
    watched = Q(status=Session.Status.READY) & (Q(plays__isnull=True) | Q(plays__0__isnull=False))
    fit = viewings.filter(Q(scored=True) | watched, video__study=study)
    rows = list(fit.values_list("participant", "video", "scored", "in_lane"))
    with_score = {(person, video) for person, video, scored, _ in rows if scored}
    usable = with_score | {(person, video) for person, video, _, in_lane in rows if in_lane}
    if others := {(person, video) for person, video, *_ in rows} - usable:
        usable |= others & _quizzed(study)
    return Counted(with_score, usable)


def _quizzed(study: Study) -> set[tuple[int, int]]:
    """The quiz is a lane that is read afresh for each page, so no result lists who is in it."""
    asked = Question.objects.filter(
        version__questionnaire__study=study,
        version__questionnaire__stage=Stage.AFTER,
        kind=Kind.QUIZ,
    )
    keys = set(asked.values_list("version", "key"))
    answered = Submission.objects.filter(version__in={version for version, _ in keys})
    return {
        (person, video)
        for person, video, version, answers in answered.values_list(
            "participant", "video", "version", "answers"
        )
        if any((version, key) in keys for key in answers)
    }
