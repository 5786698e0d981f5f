"""Answers as the results pages use them. Each function makes at most three queries.

They are single people's answers: callers decide who may see them, and in how large a group.
"""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import QuerySet

from attnweb.study.questionnaires.models import Kind, Question, Stage, Submission, Value
from attnweb.study.questionnaires.values import shown
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


class Quiz(NamedTuple):
    text: str
    start_s: float
    end_s: float
    right: dict[int, bool]


class OwnWords(NamedTuple):
    question: str
    answer: str
    start_s: float | None
    end_s: float | None


Given = tuple[int, Question, Value]


def quiz_results(video: Video) -> list[Quiz]:
    """Who, by participant id, was right after the video. No span means the whole video."""
    submissions = video.submissions.filter(questionnaire__stage=Stage.AFTER)
    results = []
    for question, given in _by_question(submissions, [Kind.QUIZ]):
        start_s, end_s = question.span_in(video)
        right = {person: bool(asked.is_right(value)) for person, asked, value in given}
        results.append(Quiz(question.text, start_s or 0.0, end_s or video.duration_s or 0.0, right))
    return sorted(results, key=lambda quiz: quiz.start_s)


def groupings(video: Video) -> dict[str, dict[int, str]]:
    """For each choice, scale and number question, the answers by participant id."""
    found: dict[str, dict[int, str]] = {}
    kinds = [Kind.CHOICE, Kind.SCALE, Kind.NUMBER]
    for question, given in _by_question(video.submissions.all(), kinds):
        title = question.text
        if title in found:
            title += f" ({question.version})"
        while title in found:
            title += f" [{question.key}]"
        found[title] = {person: shown(value) for person, _, value in given}
    return found


def own_words(session: Session) -> list[OwnWords]:
    """Free-text answers, under the wording that this viewer saw."""
    submissions = Submission.objects.filter(
        participant=session.participant_id, video=session.video_id
    )
    return [
        OwnWords(question.text, shown(value), *question.span_in(submission.video))
        for submission in with_questions(submissions.select_related("video"))
        for question, value in submission.answered()
        if question.kind == Kind.TEXT
    ]


def with_questions(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    ordered = submissions.order_by("questionnaire", "version__number", "id")
    return ordered.select_related("version__questionnaire").prefetch_related("version__questions")


def _by_question(
    submissions: QuerySet[Submission], kinds: Iterable[str]
) -> list[tuple[Question, list[Given]]]:
    """Answers pooled over versions, under the newest wording that was answered."""
    pools: dict[tuple[object, ...], list[Given]] = {}
    for submission in with_questions(submissions):
        for question, value in submission.answered():
            if question.kind in kinds:
                # A 5 out of 5 is not a 5 out of 10, so scales pool only while they stay alike.
                points = question.points if question.kind == Kind.SCALE else None
                identity = (submission.questionnaire_id, question.key, question.kind, points)
                pools.setdefault(identity, []).append((submission.participant_id, question, value))
    return [(given[-1][1], given) for given in pools.values()]
