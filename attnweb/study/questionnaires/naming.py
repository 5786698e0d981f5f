"""Finds participants and videos by what someone typed for them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

from analysis.errors import InputError
from attnweb.study.questionnaires.models import Questionnaire
from attnweb.study.questionnaires.values import folded
from attnweb.study.studies.models import Participant
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.models import Video

Named = TypeVar("Named", Participant, Video)


class Names(Generic[Named]):
    """An exact name wins. Otherwise case, spacing and leading zeros do not count."""

    def __init__(self, rows: Iterable[Named]) -> None:
        self._alike: dict[str, list[Named]] = defaultdict(list)
        for row in rows:
            self.add(row)

    def add(self, row: Named) -> Named:
        self._alike[_loose(str(row))].append(row)
        return row

    def find(self, name: str) -> Named | None:
        alike = self._alike.get(_loose(name), [])
        found = [row for row in alike if str(row) == name] or alike
        if len(found) > 1:
            raise InputError(f"“{name}” could be {' or '.join(map(str, found))}.")
        return found[0] if found else None


def _loose(name: str) -> str:
    # Spreadsheets turn 007 into 7, and our exports put an apostrophe before a = or a -.
    return folded(name).lstrip("'").lstrip("0")


class Roster:
    """New codes are refused unless asked for: most are typing slips, or people who withdrew."""

    def __init__(self, questionnaire: Questionnaire, *, add_participants: bool) -> None:
        self._study, self._may_add = questionnaire.study, add_participants
        self._videos = questionnaire.videos
        self._people = Names(self._study.participants.all())

    def participant(self, code: str) -> Participant:
        if not code or not code.isprintable():
            raise InputError("The viewer's code is missing, or holds a line break or tab.")
        if found := self._people.find(code):
            return found
        if not self._may_add:
            raise InputError(
                f"This study has no viewer “{code}”. "
                "Correct the code, or choose to add new viewers."
            )
        return self._people.add(participant_for(self._study, code))

    def video(self, name: str, participant: Participant) -> Video:
        """With no name: the only video, or the only one that the participant watched."""
        if not self._videos:
            raise InputError("Add a video to the study first: answers belong to a viewing of one.")
        names = ", ".join(map(str, self._videos))
        if name:
            if found := Names(self._videos).find(name):
                return found
            raise InputError(f"“{name}” is not one of this questionnaire's videos: {names}.")
        if len(self._videos) == 1:
            return self._videos[0]
        watched = participant.sessions.filter(video__in=self._videos).select_related("video")
        if len(watched) == 1:
            return watched[0].video
        raise InputError(f"Say which video {participant} watched: {names}.")
