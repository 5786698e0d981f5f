"""Putting a questionnaire to a participant."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.db.models import Q

from analysis.errors import InputError
from attnweb.study.questionnaires import services
from attnweb.study.questionnaires.models import (
    Kind,
    Question,
    Questionnaire,
    Submission,
    Value,
    Version,
)
from attnweb.study.questionnaires.values import LONGEST_TEXT, read_value
from attnweb.study.studies.models import Participant
from attnweb.study.videos.models import Video


class AnswerField(forms.Field):
    def __init__(self, question: Question, *, required: bool) -> None:
        super().__init__(label=question.text, required=required, widget=_widget(question, required))
        self.question = question
        self.error_messages["required"] = "Please answer this question."

    def to_python(self, value: Any) -> Value | None:
        try:
            return read_value(self.question, value)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


def _widget(question: Question, required: bool) -> forms.Widget:
    # A lab's computer is shared, so the browser must not offer the last person's answers.
    private = {"autocomplete": "off"}
    if question.kind == Kind.TEXT:
        return forms.Textarea(private | {"rows": 3, "maxlength": LONGEST_TEXT})
    if question.kind == Kind.NUMBER:
        limits = {"min": question.minimum, "max": question.maximum}
        given = {name: limit for name, limit in limits.items() if limit is not None}
        return forms.NumberInput(private | {"step": "any"} | given)
    options = question.points if question.kind == Kind.SCALE else question.choices
    # A radio button cannot be unticked, so an optional question needs a way back.
    skip = [] if required else [("", "No answer")]
    return forms.RadioSelect(private, [*((option, option) for option in options), *skip])


class AnswerForm(forms.Form):
    """A version's questions, or an unsaved `draft`. Paper has gaps: `on_paper` requires none."""

    template_name = "questionnaires/form.html"

    def __init__(
        self,
        version: Version,
        data: Mapping[str, Any] | None = None,
        *,
        on_paper: bool = False,
        initial: dict[str, Any] | None = None,
        draft: Iterable[Question] = (),
    ) -> None:
        super().__init__(data, prefix=_prefix(version.questionnaire_id), initial=initial)
        self.version = version
        for question in draft or version.questions.all():
            required = question.required and not on_paper
            self.fields[question.key] = AnswerField(question, required=required)


def _prefix(questionnaire_id: int) -> str:
    return f"questionnaire{questionnaire_id}"


def questionnaires_to_ask(
    *, video: Video, stage: str, participant: Participant | None = None
) -> list[Questionnaire]:
    """With a `participant`, only those that they have not yet answered for this video."""
    asked = Questionnaire.objects.filter(study=video.study_id, stage=stage, active=True)
    if participant:
        answered = participant.submissions.filter(video=video).values("questionnaire")
        asked = asked.exclude(pk__in=answered)
    return list(asked.filter(Q(video=None) | Q(video=video)))


def form_for(questionnaire: Questionnaire, data: Mapping[str, Any] | None = None) -> AnswerForm:
    """Bound to the version that `data` was filled in against, or else blank and current."""
    number = (data or {}).get(f"{_prefix(questionnaire.pk)}-version")
    for version in questionnaire.versions.all():
        if version.in_use and str(version.number) == number:
            return AnswerForm(version, data)
    return AnswerForm(services.hand_out(questionnaire.current))


def save_form(form: AnswerForm, *, participant: Participant, video: Video) -> Submission:
    return services.save_answers(
        version=form.version,
        participant=participant,
        video=video,
        answers=form.cleaned_data,
        source=Submission.Source.PARTICIPANT,
    )
