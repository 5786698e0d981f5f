from typing import Any

from django import forms

from attnweb.study.studies.models import Participant, Study
from attnweb.study.studies.settings import keeps_first_default


class StudyForm(forms.ModelForm):
    class Meta:
        model = Study
        fields = ["name", "description"]
        widgets = {"description": forms.Textarea(attrs={"rows": 2})}


class SettingsForm(StudyForm):
    method = forms.ChoiceField(
        widget=forms.RadioSelect,
        help_text="How a recording becomes a score. Changing it recomputes the curves.",
    )

    whole_headset = forms.BooleanField(
        label="Score with the current default",
        required=False,
        help_text="This study keeps an earlier default, which reads one forehead channel unless "
        "others are named. The current one reads the whole headset and is more accurate. Ticking "
        "this, or changing the channels, recomputes the curves; the earlier ones stay.",
    )
    field_order = ["name", "description", "method", "whole_headset"]

    class Meta(StudyForm.Meta):
        fields = ["name", "description", "method", "channels", "time_zone", "min_viewers"]

    def __init__(self, *args: Any, is_owner: bool, **kwargs: Any) -> None:
        from analysis.methods.presets import PRESETS

        super().__init__(*args, **kwargs)
        # A summary is stored with each result, so it cannot itself take the pages' word.
        labels = {n: f"{n}: {p.summary}".replace("session", "viewing") for n, p in PRESETS.items()}
        if self.instance.method_settings:
            labels[self.instance.method] = f"{self.instance.method}: with this study's own settings"
        self.fields["method"].choices = list(labels.items())  # type: ignore[attr-defined]
        if not keeps_first_default(self.instance):
            del self.fields["whole_headset"]
        self.fields["min_viewers"].disabled = not is_owner


class AttributesField(forms.CharField):
    """A dictionary, typed as one `name: value` a line."""

    widget = forms.Textarea(attrs={"rows": 3})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{name}: {text}" for name, text in value.items())
        return value

    def clean(self, value: Any) -> dict[str, str]:
        pairs = [line.partition(":") for line in super().clean(value).splitlines() if line.strip()]
        for name, colon, _ in pairs:
            if not colon:
                raise forms.ValidationError(f"Write {name!r} as name: value.")
        return {name.strip(): text.strip() for name, _, text in pairs}


class ParticipantForm(forms.ModelForm):
    attributes = AttributesField(
        required=False, help_text="One a line, such as “group: novice”. Used to compare groups."
    )

    class Meta:
        model = Participant
        fields = ["code", "attributes"]
