"""The researcher's forms. Participants get `asking.AnswerForm`."""

from typing import Any

from django import forms

from analysis.errors import InputError
from attnweb.base.core.forms import SecondsField
from attnweb.study.questionnaires.definitions import (
    FIELDS_OF,
    MOST_QUESTIONS,
    build_question,
    definition_of,
)
from attnweb.study.questionnaires.models import Kind, Question, Questionnaire, Stage
from attnweb.study.studies.models import Study

SPAN_UNITS = {
    "": "The whole video",
    "s": "A span, by time",
    "percent": "A span, in percent of the length",
}


class QuestionnaireForm(forms.Form):
    name = forms.CharField(max_length=120)
    stage = forms.ChoiceField(label="When", choices=Stage, initial=Stage.AFTER)
    video: Any = forms.ModelChoiceField(
        None, label="For", required=False, empty_label="Every video"
    )
    introduction = forms.CharField(
        max_length=2000, required=False, widget=forms.Textarea({"rows": 2})
    )
    active = forms.BooleanField(label="Ask it in online viewings", required=False, initial=True)

    def __init__(self, data: Any, *, study: Study, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        video: Any = self.fields["video"]
        video.queryset = study.videos.all()

    def clean_introduction(self) -> str:
        return self.cleaned_data["introduction"].replace("\r\n", "\n")


class QuestionForm(forms.Form):
    """Its cleaned data is the question's definition."""

    key = forms.CharField(max_length=40, required=False, widget=forms.HiddenInput)
    text = forms.CharField(label="Question", max_length=500)
    kind = forms.ChoiceField(choices=Kind)
    required = forms.BooleanField(label="Must be answered", required=False)
    choices = forms.CharField(
        label="Choices, one on each line", required=False, widget=forms.Textarea({"rows": 4})
    )
    right_answer = forms.CharField(required=False, widget=forms.Select)
    minimum = forms.FloatField(label="Lowest", required=False, min_value=-1e9, max_value=1e9)
    maximum = forms.FloatField(label="Highest", required=False, min_value=-1e9, max_value=1e9)
    low_label = forms.CharField(label="The lowest means", max_length=80, required=False)
    high_label = forms.CharField(label="The highest means", max_length=80, required=False)
    unit = forms.ChoiceField(label="About", choices=SPAN_UNITS, required=False)
    start = SecondsField(label="From", required=False)
    end = SecondsField(label="To", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The page's script offers the other choices as they are typed.
        right = self["right_answer"].value() or ""
        self.fields["right_answer"].widget.choices = [(right, right)]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        data = dict(self.cleaned_data, choices=self.cleaned_data["choices"].splitlines())
        if (unit := data["unit"]) and "start_s" in FIELDS_OF[data["kind"]]:
            if data["start"] is None or data["end"] is None:
                raise forms.ValidationError("Say where the span starts and ends.")
            data |= {f"start_{unit}": data["start"], f"end_{unit}": data["end"]}
        try:
            return definition_of(build_question(data, video=None))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


QuestionFormSet = forms.formset_factory(
    QuestionForm, extra=0, max_num=MOST_QUESTIONS, validate_max=True
)


def question_initial(question: Question) -> dict[str, Any]:
    data = definition_of(question) | {"choices": "\n".join(question.choices)}
    for unit in ("s", "percent"):
        if data[f"start_{unit}"] is not None:
            data |= {"unit": unit, "start": data[f"start_{unit}"], "end": data[f"end_{unit}"]}
    return data


class ViewingForm(forms.Form):
    """Whose paper this is."""

    participant = forms.CharField(
        label="Viewer",
        max_length=64,
        help_text="Their code, never a name.",
        widget=forms.TextInput({"list": "codes", "autocomplete": "off", "autofocus": True}),
    )
    add_participants = forms.BooleanField(label="Add this viewer, if new", required=False)
    video: Any = forms.ModelChoiceField(None, empty_label=None)

    def __init__(self, data: Any, *, questionnaire: Questionnaire, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        video: Any = self.fields["video"]
        video.queryset = questionnaire.study.videos.filter(
            pk__in=[each.pk for each in questionnaire.videos]
        )


class SheetForm(forms.Form):
    file = forms.FileField(label="The filled sheet, as CSV or a workbook", allow_empty_file=True)
    add_participants = forms.BooleanField(label="Add viewers whose codes are new", required=False)
