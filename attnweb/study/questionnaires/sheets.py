"""Answers as tables: the tidy export, and the blank sheet that an import reads."""

from collections.abc import Iterator

from django.db.models import QuerySet

from attnweb.study.questionnaires.definitions import SHEET_COLUMNS
from attnweb.study.questionnaires.findings import with_questions
from attnweb.study.questionnaires.models import Kind, Question, Questionnaire, Submission
from attnweb.study.questionnaires.services import hand_out
from attnweb.study.questionnaires.values import shown
from attnweb.study.viewings.models import Session

ANSWER_COLUMNS = (
    "participant", "video", "questionnaire", "stage", "version", "key", "kind", "question",
    "answer", "right", "start_s", "end_s", "source", "saved_at",
)  # fmt: skip
Row = tuple[object, ...]


def answer_rows(submissions: QuerySet[Submission]) -> Iterator[Row]:
    """One row for each question asked. A skipped question's answer is empty."""
    for submission in with_questions(submissions.select_related("participant", "video")):
        version, video = submission.version, submission.video
        asked = (version.questionnaire.name, version.questionnaire.stage, version.number)
        saved = (submission.source, submission.saved_at.isoformat(timespec="seconds"))
        for question in version.questions.all():
            value = submission.answers.get(question.key, "")
            right = None if value == "" else question.is_right(value)
            yield (
                submission.participant.code, video.name, *asked,
                question.key, question.kind, question.text,
                shown(value), None if right is None else int(right),
                *question.span_in(video), *saved,
            )  # fmt: skip


def blank_sheet(questionnaire: Questionnaire) -> tuple[list[str], list[Row]]:
    """The header, and a row for each session that has no answers yet."""
    version = hand_out(questionnaire.current)
    headings = [_heading(question) for question in version.questions.all()]
    answered = set(questionnaire.submissions.values_list("participant", "video"))
    sessions = Session.objects.filter(video__in=questionnaire.videos).order_by("participant__code")
    waiting = [
        (session.participant.code, session.video.name)
        for session in sessions.select_related("participant", "video")
        if (session.participant_id, session.video_id) not in answered
    ]
    # A row is there even with no session, so that the sheet still says which version it is.
    rows = [(*viewing, version.number, *[""] * len(headings)) for viewing in waiting or [("", "")]]
    return [*SHEET_COLUMNS, *headings], rows


def _heading(question: Question) -> str:
    hint = " / ".join(question.choices)
    if question.kind == Kind.SCALE:
        hint = f"{question.points[0]} to {question.points[-1]}"
    return " ".join(f"{question.key}: {question.text} {hint and f'({hint})'}".split())
