from typing import Any

from django import forms

from attnweb.base.core.forms import SecondsField
from attnweb.study.viewings.models import Inclusion, Recording, Session


class TimesForm(forms.Form):
    video_start_s = SecondsField(label="Video starts", required=False)
    low_start_s = SecondsField(label="Dull span starts", required=False)
    low_end_s = SecondsField(label="Dull span ends", required=False)
    high_start_s = SecondsField(label="Engaging span starts", required=False)
    high_end_s = SecondsField(label="Engaging span ends", required=False)

    @classmethod
    def for_session(cls, session: Session, data: Any, **kwargs: Any) -> Any:
        initial = {name: getattr(session, name) for name in cls.base_fields}
        return cls(data, initial=initial, **kwargs)

    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


class UploadForm(TimesForm):
    code = forms.CharField(
        label="Participant code",
        max_length=64,
        required=False,
        help_text="Only if all of these files are one person's. A code, never a name.",
    )


class PlacementForm(TimesForm):
    video_start_marker = forms.CharField(
        label="Or at this marker", max_length=200, required=False, widget=forms.Select
    )
    video_started_at = forms.DateTimeField(
        label="Or at this clock time",
        required=False,
        help_text="Such as 2026-03-14 09:30:05+01:00.",
    )

    def offer(self, markers: list[str]) -> None:
        widget = self.fields["video_start_marker"].widget
        widget.choices = [("", "–"), *((label, label) for label in markers)]


class InclusionForm(forms.Form):
    inclusion = forms.ChoiceField(label="This session", choices=Inclusion, widget=forms.RadioSelect)
    note = forms.CharField(label="Why?", max_length=400, required=False)


class FurtherRecordingForm(forms.Form):
    video_start_s = SecondsField(
        label="Video starts in this file",
        required=False,
        help_text="For a second device. Left empty, the files are aligned by their clock times.",
    )


class TableForm(forms.Form):
    columns = forms.MultipleChoiceField(label="Signal columns", widget=forms.CheckboxSelectMultiple)
    rate_hz = forms.FloatField(label="Samples a second", min_value=0.1, max_value=100_000)
    unit = forms.ChoiceField()

    def __init__(self, data: Any, *, recording: Recording) -> None:
        from analysis.recordings.units import UNITS

        preview = recording.preview or {}
        self.proposal = recording.read_options or preview["proposal"]
        super().__init__(data, initial=self.proposal)
        self.fields["columns"].choices = [(name, name) for name in preview["header"]]  # type: ignore[attr-defined]
        self.fields["unit"].choices = [("", "–"), *((unit, unit) for unit in UNITS)]  # type: ignore[attr-defined]

    def options(self) -> dict[str, Any]:
        return dict(self.proposal) | self.cleaned_data
