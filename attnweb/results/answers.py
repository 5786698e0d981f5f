"""What viewers said about themselves and about the video."""

from collections.abc import Iterable

from attnweb.studies.models import Participant
from attnweb.videos.models import Video


def answers_of(video: Video, people: Iterable[Participant]) -> dict[str, dict[int, str]]:
    """What groups can be made by: for each attribute or question, answers by participant's id."""
    answers: dict[str, dict[int, str]] = {}
    for person in people:
        for name, value in person.attributes.items():
            answers.setdefault(name, {})[person.pk] = str(value)
    return dict(sorted(answers.items()))
