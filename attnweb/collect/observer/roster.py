"""Everyone in a study, however they came, in the same few queries whatever their number."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from attnweb.collect.links.models import Link
from attnweb.collect.live.models import Visit
from attnweb.collect.live.progress import Counted, counted_in
from attnweb.collect.observer.standing import Standing
from attnweb.study.studies.models import Participant, Study
from attnweb.study.viewings.models import Session

COLUMNS = (
    *("participant", "recruiter_id", "video", "started", "finished", "usable", "scored"),
    *("where", "wore", "why_not_usable", "timing_doubts"),
)


@dataclass(frozen=True)
class Viewer:
    """`invitation` is their latest personal link, if they have one."""

    participant: Participant
    invitation: Link | None
    viewings: Sequence[Standing]

    @property
    def recruiter_id(self) -> str:
        return max((each.visit.recruiter_id for each in self.viewings if each.visit), default="")

    @property
    def finished(self) -> bool:
        return any(each.finished for each in self.viewings)

    @property
    def usable(self) -> bool:
        return any(each.usable for each in self.viewings)

    @property
    def waiting(self) -> str:
        """Where someone with no viewing is."""
        if self.invitation is None:
            return "Nothing uploaded yet"
        active = self.invitation.status == Link.Status.ACTIVE
        return "Invited" if active else f"Invited, but the link is {self.invitation.status}"


FILTERS: dict[str, tuple[str, Callable[[Viewer], bool]]] = {
    "all": ("All", lambda viewer: True),
    "not-started": ("Not started", lambda viewer: not viewer.viewings),
    "unfinished": ("Unfinished", lambda viewer: bool(viewer.viewings) and not viewer.finished),
    "usable": ("Usable", lambda viewer: viewer.usable),
    "not-usable": ("Not usable", lambda v: any(not (e.usable or e.pending) for e in v.viewings)),
    "timing": ("Check the timing", lambda viewer: any(each.doubts for each in viewer.viewings)),
}


def viewers_of(study: Study, *, counted: Counted | None = None) -> list[Viewer]:
    invitations = {link.participant_id: link for link in study.links.exclude(participant=None)}
    viewings = _viewings_by_person(study, counted or counted_in(study))
    return [
        Viewer(person, invitations.get(person.pk), viewings[person.pk])
        for person in study.participants.all()
    ]


def _viewings_by_person(study: Study, counted: Counted) -> dict[int, list[Standing]]:
    begun = Visit.objects.filter(video__study=study).select_related("link")
    stored = Session.objects.filter(video__study=study).select_related("video")
    visits = {(each.participant_id, each.video_id): each for each in begun}
    sessions = {(s.participant_id, s.video_id): s for s in stored.prefetch_related("recordings")}
    by_id, found = study.videos.in_bulk(), defaultdict(list)
    for key in sorted(visits.keys() | sessions.keys()):
        usable, scored = key in counted.usable, key in counted.scored
        if video := by_id.get(key[1]):
            found[key[0]].append(
                Standing(video, visits.get(key), sessions.get(key), usable, scored)
            )
    return found


def matching(viewers: Sequence[Viewer], *, show: str = "all", search: str = "") -> list[Viewer]:
    """`search` is a part of a code or of a recruiting service's id."""
    fits, wanted = FILTERS[show][1], search.strip().casefold()
    return [
        each
        for each in viewers
        if fits(each) and wanted in f"{each.participant}\n{each.recruiter_id}".casefold()
    ]


def table_of(viewers: Sequence[Viewer]) -> Iterator[tuple[object, ...]]:
    """Rows of `COLUMNS`: one for each viewing, or for a viewer who has none."""
    for viewer in viewers:
        who = (viewer.participant.code, viewer.recruiter_id)
        if not viewer.viewings:
            yield (*who, "", 0, 0, 0, 0, viewer.waiting, "", "They have not started.", "")
        for each in viewer.viewings:
            flags = (1, int(each.finished), int(each.usable), int(each.scored))
            words = (each.where, each.wore, each.why_not, " ".join(each.doubts))
            yield (*who, each.video.name, *flags, *words)
