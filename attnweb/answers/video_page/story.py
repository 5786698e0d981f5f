"""What was said and seen during one viewing, to read beside its trace."""

import math
from dataclasses import dataclass

from attnweb.collect.observer.notes import notes_of
from attnweb.study.questionnaires.findings import own_words
from attnweb.study.viewings.models import Session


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


def story_of(session: Session) -> Story:
    words = [Remark(w.answer, w.start_s, w.end_s, w.question) for w in own_words(session)]
    words.sort(key=lambda remark: remark.span or (math.inf,))
    return Story([Remark(text, time_s) for time_s, text in notes_of(session)], words)
