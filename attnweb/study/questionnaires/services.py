"""Changing questionnaires and answers."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from attnweb.study.questionnaires.definitions import Definition, build_questions, definition_of
from attnweb.study.questionnaires.models import Question, Questionnaire, Submission, Version
from attnweb.study.questionnaires.values import read_answers
from attnweb.study.studies import changes
from attnweb.study.studies.models import Participant, Study
from attnweb.study.videos.models import Video


@transaction.atomic
def create_questionnaire(
    *, study: Study, questions: Sequence[Definition], introduction: str = "", **fields: Any
) -> Questionnaire:
    study.lock()
    questionnaire = Questionnaire(study=study, **fields)
    _check(questionnaire)
    built = build_questions(questions, earlier=[], video=questionnaire.video)
    questionnaire.save()
    _write(Version(questionnaire=questionnaire, number=1), introduction, built)
    return questionnaire


@transaction.atomic
def update_questionnaire(
    questionnaire: Questionnaire,
    *,
    questions: Sequence[Definition] | None = None,
    introduction: str | None = None,
    **fields: Any,
) -> Questionnaire:
    """A new wording replaces the current version, or follows it if that is in use."""
    questionnaire.study.lock()
    questionnaire = Questionnaire.objects.get(pk=questionnaire.pk)
    stage = questionnaire.stage
    for name, value in fields.items():
        setattr(questionnaire, name, value)
    _check(questionnaire)
    _check_answers_still_fit(questionnaire, stage)
    questionnaire.save()
    _reword(questionnaire, questions, introduction)
    return questionnaire


def _check(questionnaire: Questionnaire) -> None:
    if questionnaire.video and questionnaire.video.study_id != questionnaire.study_id:
        raise InputError("The questionnaire and the video belong to different studies.")


def _check_answers_still_fit(questionnaire: Questionnaire, stage_before: str) -> None:
    submissions, video = questionnaire.submissions, questionnaire.video
    if questionnaire.stage != stage_before and submissions.exists():
        raise InputError(f"It has answers from {stage_before} the video, so it must stay there.")
    if video and submissions.exclude(video=video).exists():
        raise InputError(f"It has answers for other videos, so it cannot be for {video} alone.")


def _reword(
    questionnaire: Questionnaire, questions: Sequence[Definition] | None, introduction: str | None
) -> None:
    version = questionnaire.versions.select_for_update().latest("number")
    before = [definition_of(question) for question in version.questions.all()]
    earlier = Question.objects.filter(version__questionnaire=questionnaire).order_by("id")
    built = build_questions(
        before if questions is None else questions, earlier=list(earlier), video=questionnaire.video
    )
    introduction = version.introduction if introduction is None else introduction
    if (introduction, [definition_of(each) for each in built]) == (version.introduction, before):
        return
    if version.in_use:
        version = Version(questionnaire=questionnaire, number=version.number + 1)
    _write(version, introduction, built)


def _write(version: Version, introduction: str, questions: list[Question]) -> None:
    version.introduction = introduction
    version.save()
    version.questions.all().delete()
    for question in questions:
        question.version = version
    Question.objects.bulk_create(questions)


def hand_out(version: Version) -> Version:
    """Fixes the wording. Call it before reading the questions that someone is to answer."""
    if not version.in_use:
        Version.objects.filter(pk=version.pk).update(in_use=True)
        version.refresh_from_db()
    return version


@transaction.atomic
def save_answers(
    *,
    version: Version,
    participant: Participant,
    video: Video,
    answers: Mapping[str, Any],
    source: str = Submission.Source.RESEARCHER,
    announce: bool = True,
) -> Submission:
    """Replaces this viewing's answers to the questionnaire. Repeating it changes nothing.

    A caller that saves many may `announce` them itself, once for each video.
    """
    questionnaire = version.questionnaire
    study = questionnaire.study.lock()
    if video.study_id != study.pk or not study.participants.filter(pk=participant.pk).exists():
        raise InputError("The viewer and the video must be in the questionnaire's study.")
    if questionnaire.video_id not in (None, video.pk):
        raise InputError(f"{questionnaire} is asked for {questionnaire.video} only.")
    values = read_answers(hand_out(version), answers)
    viewing = {"questionnaire": questionnaire, "participant": participant, "video": video}
    submission = Submission.objects.filter(**viewing).first() or Submission(**viewing)
    if (submission.version_id, submission.answers) != (version.pk, values):
        submission.version, submission.answers, submission.source = version, values, source
        submission.save()
        if announce:
            changes.announce(submission)
    return submission


@transaction.atomic
def add_answers(
    *, version: Version, participant: Participant, video: Video, answers: Mapping[str, Any]
) -> Submission:
    """Like `save_answers`, but a mistyped code cannot overwrite someone else's answers."""
    version.questionnaire.study.lock()
    others = version.questionnaire.submissions.filter(participant=participant, video=video)
    new = (version.pk, read_answers(version, answers))
    if any((other.version_id, other.answers) != new for other in others):
        raise InputError(f"{participant} already has answers for {video}. Change those instead.")
    return save_answers(version=version, participant=participant, video=video, answers=answers)


def correct_answers(submission: Submission, *, answers: Mapping[str, Any]) -> Submission:
    return save_answers(
        version=submission.version,
        participant=submission.participant,
        video=submission.video,
        answers=answers,
    )


@transaction.atomic
def delete_questionnaire(questionnaire: Questionnaire) -> None:
    questionnaire.study.lock()
    questionnaire.delete()
