from typing import Any

from django import forms

from analysis.errors import InputError
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS, format_spans, parse_spans
from analysis.recordings.timeline import Span
from attnweb.base.core.forms import SecondsField
from attnweb.study.viewings.models import Inclusion, Recording, Session, as_pairs


class SpansField(forms.Field):
    widget = forms.TextInput(attrs={"autocomplete": "off"})

    def to_python(self, value: Any) -> list[list[float]]:
        try:
            return as_pairs(parse_spans(value or ""))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def prepare_value(self, value: Any) -> Any:
        return format_spans(Span(*pair) for pair in value) if isinstance(value, list) else value


class TimesForm(forms.Form):
    """It also takes the `CALIBRATION` fields, which it does not show."""

    video_start_s = SecondsField(label="Video starts", required=False)
    low_spans = SpansField(label="Dull spans", required=False)
    high_spans = SpansField(label="Engaging spans", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in SPANS:
            if self.is_bound and self.add_prefix(name) not in self.data:  # Not sent, so unchanged.
                data: Any = self.data
                self.data = data = data.copy()
                data[self.add_prefix(name)] = self.fields[name].prepare_value(self[name].initial)

    @classmethod
    def for_session(cls, session: Session, data: Any, **kwargs: Any) -> Any:
        initial = {name: getattr(session, name) for name in cls.base_fields}
        return cls(data, initial=initial, **kwargs)

    def clean(self) -> dict[str, Any]:
        sent = [name for name in CALIBRATION if self.add_prefix(name) in self.data]
        read = SecondsField(required=False).clean
        return self.cleaned_data | {name: read(self.data[self.add_prefix(name)]) for name in sent}

    def changes(self) -> dict[str, Any]:
        names = {*self.changed_data, *CALIBRATION}
        return {name: value for name, value in self.cleaned_data.items() if name in names}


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

    @classmethod
    def for_session(cls, session: Session) -> "InclusionForm":
        """Without a sensor there is no signal quality to decide by."""
        if session.expects_recording:
            return cls(initial={"inclusion": session.inclusion})
        excluded = session.inclusion == Inclusion.EXCLUDE
        form = cls(initial={"inclusion": Inclusion.EXCLUDE if excluded else Inclusion.AUTOMATIC})
        choices = [(Inclusion.AUTOMATIC, "Include"), (Inclusion.EXCLUDE, Inclusion.EXCLUDE.label)]
        form.fields["inclusion"].choices = choices  # type: ignore[attr-defined]
        return form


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
