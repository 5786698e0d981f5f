from typing import Any

from django import forms

from analysis.events.settings import rules
from analysis.methods.setting import Rule
from attnweb.research.events.models import Source
from attnweb.research.events.services import attribute_names
from attnweb.study.studies.models import Study

LABELS = {
    "blinks": "Blinks",
    "correction": "Correction for many tests",
    "timing_measured": "The timing was measured",
    "shortest_s": "Shortest event (s)",
    "longest_s": "Longest event (s)",
    "evoked_hz": "Evoked pass band (Hz)",
    "evoked_s": "Evoked length (s)",
    "baseline": "Baseline",
    "trial_s": "Trial length (s)",
    "parts": "Parts to classify",
}
OWN = ("name", "sources", "video", "group_by", "only_group")


class NamesField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        return [name.strip() for name in super().clean(value).split(",") if name.strip()]


def _field(name: str, rule: Rule) -> forms.Field:
    options: dict[str, Any] = {
        "label": LABELS[name],
        "help_text": rule.help,
        "initial": rule.default,
    }
    if isinstance(rule.default, bool):
        return forms.BooleanField(required=False, **options)
    if rule.limits:
        low, high = rule.limits
        return forms.FloatField(min_value=low, max_value=high, required=False, **options)
    choices = [
        (c, c.replace("first-", "first ").replace("-y", "-Y").replace("-h", "-H"))
        for c in rule.choices
    ]
    return forms.ChoiceField(
        choices=[(c, t[0].upper() + t[1:]) for c, t in choices], required=False, **options
    )


class AnalysisForm(forms.Form):
    sources = forms.MultipleChoiceField(
        label="Take events from", choices=Source.choices, widget=forms.CheckboxSelectMultiple
    )
    name = forms.CharField(max_length=120, required=False)
    video: Any = forms.ModelChoiceField(None, required=False, empty_label="All videos")
    classes = NamesField(
        max_length=1200,
        required=False,
        help_text="Up to six, with commas. Empty takes the most frequent.",
    )
    rest = forms.CharField(
        label="Compare with the class",
        max_length=200,
        required=False,
        help_text="Empty takes one named like rest or low, or else the most frequent.",
    )
    channels = NamesField(
        max_length=400,
        required=False,
        help_text="Up to eight, such as O1,O2. The first is classified.",
    )
    group_by: Any = forms.ChoiceField(
        label="Group people by", required=False, help_text="Becomes a factor in the ANOVA."
    )
    only_group = forms.CharField(
        label="Only the group",
        max_length=200,
        required=False,
        help_text="A value of that attribute.",
    )

    def __init__(self, data: Any, *, study: Study, **options: Any) -> None:
        super().__init__(data, **options)
        fields: dict[str, Any] = self.fields
        fields["video"].queryset = study.videos.all()
        fields["group_by"].choices = [("", "Nothing"), *((n, n) for n in attribute_names(study))]
        fields.update({name: _field(name, rule) for name, rule in rules().items()})

    @property
    def further_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "sources"]

    def arguments(self) -> dict[str, Any]:
        """For `create_analysis`. A setting that was left empty keeps its default."""
        given = self.cleaned_data
        settings = {k: v for k, v in given.items() if k not in OWN and v not in ("", None)}
        return {name: given[name] for name in OWN} | {"settings": settings}
