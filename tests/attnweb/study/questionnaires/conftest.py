import pytest

from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.studies.services import participant_for
from attnweb.study.viewings.models import Session


@pytest.fixture
def questions():
    return [
        {"key": "rested", "kind": "choice", "text": "Rested?", "choices": ["Yes", "No"],
         "required": True},
        {"key": "slept", "kind": "number", "text": "Hours slept?", "minimum": 0, "maximum": 24},
        {"key": "clear", "kind": "scale", "text": "How clear?"},
        {"key": "fold", "kind": "quiz", "text": "Which fold?", "choices": ["Valley", "Petal"],
         "right_answer": "Petal", "start_s": 10, "end_s": 20},
        {"key": "words", "kind": "text", "text": "Thoughts?", "start_percent": 50,
         "end_percent": 100},
    ]  # fmt: skip


@pytest.fixture
def survey(study, video, questions):
    return create_questionnaire(study=study, name="Survey", stage="after", questions=questions)


@pytest.fixture
def viewer(study, video):
    """Makes the session of the participant with this code."""
    return lambda code: Session.objects.get_or_create(
        participant=participant_for(study, code), video=video
    )[0]


@pytest.fixture
def answer(survey, video, viewer):
    """Saves a viewer's answers to the current version of `survey`."""
    return lambda code, source="researcher", **answers: save_answers(
        version=survey.current,
        participant=viewer(code).participant,
        video=video,
        answers=answers,
        source=source,
    )
