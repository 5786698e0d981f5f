"""What the published attentiveness protocol asks before and after the video, reworded."""

import itertools

from django.db import transaction

from attnweb.study.questionnaires.definitions import Definition
from attnweb.study.questionnaires.models import Kind, Questionnaire, Stage
from attnweb.study.questionnaires.services import create_questionnaire
from attnweb.study.studies.models import Study

DECLINE = "I would rather not say"
BEFORE: list[Definition] = [
    {"key": "age", "kind": Kind.NUMBER, "text": "How old are you, in years?", "minimum": 0,
     "maximum": 120},
    {"key": "gender", "kind": Kind.CHOICE, "text": "What is your gender?",
     "choices": ["Woman", "Man", "Another gender", DECLINE]},
    {"key": "rested", "kind": Kind.CHOICE, "text": "Do you feel rested and alert right now?",
     "choices": ["Yes", "No"]},
    {"key": "diagnosis", "kind": Kind.CHOICE,
     "text": "Has a professional ever told you that you have ADHD or a learning disability?",
     "choices": ["Yes", "No", DECLINE]},
]  # fmt: skip
HALVES = ("first", "second")
MOMENTS = {"start": "at the start", "middle": "in the middle", "end": "at the end"}
TOPICS = {"felt": "How did you feel", "thought": "What was on your mind"}


def _after() -> list[Definition]:
    """Feelings and thoughts in each sixth of the video."""
    return [
        {
            "key": f"{topic}_{half}_{moment}",
            "kind": Kind.TEXT,
            "text": f"{opening} {MOMENTS[moment]} of the {half} half?",
            "start_percent": round(sixth * 100 / 6, 2),
            "end_percent": round((sixth + 1) * 100 / 6, 2),
        }
        for sixth, (half, moment) in enumerate(itertools.product(HALVES, MOMENTS))
        for topic, opening in TOPICS.items()
    ]


@transaction.atomic
def add_published(study: Study) -> list[Questionnaire]:
    """The study's two questionnaires from the template, made if it has none of their names."""
    study.lock()
    templates = [
        ("About you", Stage.BEFORE, "You may skip any question.", BEFORE),
        ("Looking back", Stage.AFTER, "Think back over the video. A few words will do.", _after()),
    ]
    return [
        study.questionnaires.filter(name=name, stage=stage).first()
        or create_questionnaire(
            study=study, name=name, stage=stage, introduction=introduction, questions=questions
        )
        for name, stage, introduction, questions in templates
    ]
