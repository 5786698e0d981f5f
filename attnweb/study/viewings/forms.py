from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from analysis.errors import InputError
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS, format_spans, parse_spans
from analysis.recordings.timeline import Span
from attnweb.base.core.forms import SecondsField, errors_on
from attnweb.study.viewings import services
from attnweb.study.viewings.models import Inclusion, Session, as_pairs


class SpansField(forms.Field):
    widget = forms.TextInput(attrs={"autocomplete": "off"})

    def to_python(self, value: Any) -> list[list[float]]:
        try:
            return as_pairs(parse_spans(value or ""))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def prepare_value(self, value: Any) -> Any:
        return format_spans(Span(*pair) for pair in value) if isinstance(value, list) else value


class OffsetField(SecondsField):
    """Empty is 0."""

    def to_python(self, value: Any) -> float:
        return super().to_python(value) or 0.0

    def prepare_value(self, value: Any) -> Any:
        return super().prepare_value(value or None)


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

    def save(self, session: Session) -> bool:
        """Whether it is free of errors, as it also is when it was not sent."""
        if self.is_valid():
            with errors_on(self):
                services.update_times(session, **self.changes())
        return not self.errors


class MarkerForm(TimesForm):
    video_start_marker = forms.CharField(
        label="Or at this marker", max_length=200, required=False, widget=forms.Select
    )
    marker_offset_s = OffsetField(label="Seconds after the marker", required=False)
    field_order = ["video_start_s", "video_start_marker", "marker_offset_s"]

    def offer(self, markers: Iterable[str], remarks: Mapping[str, str] | None = None) -> None:
        """The marker that is set stays on offer, so that saving something else does not drop it."""
        labels = dict.fromkeys(filter(None, [*markers, self["video_start_marker"].value()]))
        choices = ((label, label + (remarks or {}).get(label, "")) for label in labels)
        self.fields["video_start_marker"].widget.choices = [("", "–"), *choices]


class UploadForm(MarkerForm):
    video_start_marker = forms.CharField(label="Or at this marker", max_length=200, required=False)
    code = forms.CharField(
        label="Viewer code",
        max_length=64,
        required=False,
        help_text="Only if all of these files are one person's. A code, never a name.",
    )


class PlacementForm(MarkerForm):
    video_started_at = forms.DateTimeField(
        label="Or at this clock time",
        required=False,
        help_text="Such as 2026-03-14 09:30:05+01:00.",
    )


class RuleForm(MarkerForm):
    replace = forms.BooleanField(label="Replace times that viewings already have", required=False)


class RowsForm(forms.Form):
    rows = forms.CharField(
        label="Rows from a spreadsheet",
        max_length=500_000,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 4, "wrap": "off", "spellcheck": "false"}),
        help_text="Each is a code or a file's name, the video's start, and optionally the dull and "
        "the engaging spans. With its header, any of sessions.csv's columns will do.",
    )


class InclusionForm(forms.Form):
    inclusion = forms.ChoiceField(label="This viewing", choices=Inclusion, widget=forms.RadioSelect)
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
