"""What viewers said about themselves and about the video."""

from collections.abc import Collection, Iterable

from analysis.audience.summary import QuizResult
from attnweb.study.questionnaires import findings
from attnweb.study.studies.models import Participant
from attnweb.study.videos.models import Video


def answers_of(video: Video, people: Iterable[Participant]) -> dict[str, dict[int, str]]:
    """What groups can be made by: for each attribute or question, answers by participant's id."""
    attributes: dict[str, dict[int, str]] = {}
    for person in people:
        for name, value in person.attributes.items():
            attributes.setdefault(name, {})[person.pk] = str(value)
    answers = {
        f"{question} (asked)" if question in attributes else question: given
        for question, given in findings.groupings(video).items()
    }
    return dict(sorted(attributes.items())) | answers


def quiz_of(video: Video, people: Collection[int], fewest: int) -> list[QuizResult]:
    return tally(findings.quiz_results(video), people, fewest)


def tally(
    quizzes: Iterable[findings.Quiz], people: Collection[int], fewest: int
) -> list[QuizResult]:
    """How those participants did, on each question that `fewest` or more of them answered."""
    results = []
    for quiz in quizzes:
        right = [quiz.right[person] for person in people if person in quiz.right]
        if len(right) >= fewest:
            results.append(QuizResult(quiz.text, quiz.start_s, quiz.end_s, sum(right), len(right)))
    return results
