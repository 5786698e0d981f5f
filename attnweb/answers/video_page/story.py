"""What was said and seen during one viewing, to read beside its trace."""

import math
from dataclasses import dataclass, field

from analysis.recordings import actions
from attnweb.collect.observer.notes import notes_of
from attnweb.study.questionnaires.findings import own_words
from attnweb.study.viewings.models import Session

SAID = {
    actions.ON_VIDEO: "Asked where their mind was: on the video.",
    actions.ELSEWHERE: "Asked where their mind was: elsewhere.",
    actions.UNANSWERED: "Asked where their mind was, and gave no answer.",
    actions.LOST: "Pressed “I'm lost”.",
}


@dataclass(frozen=True)
class Remark:
    """Times are on the video's clock, and None for a remark on the whole viewing."""

    text: str
    start_s: float | None = None
    end_s: float | None = None
    question: str = ""

    @property
    def span(self) -> tuple[float, float] | None:
        return None if self.start_s is None or self.end_s is None else (self.start_s, self.end_s)


@dataclass(frozen=True)
class Story:
    notes: list[Remark]
    words: list[Remark]
    said: list[Remark] = field(default_factory=list)


def story_of(session: Session) -> Story:
    words = [Remark(w.answer, w.start_s, w.end_s, w.question) for w in own_words(session)]
    words.sort(key=lambda remark: remark.span or (math.inf,))
    notes = [Remark(text, time_s) for time_s, text in notes_of(session)]
    return Story(notes, words, _said(session))


def _said(session: Session) -> list[Remark]:
    """Answers to thought probes and presses of "I'm lost", in the video's order."""
    logged = sorted(session.logged_actions or (), key=lambda action: action.video_s)
    return [Remark(a.comment, a.video_s, question=SAID[a.kind]) for a in logged if a.kind in SAID]
