from typing import Any

from django import forms

from attnweb.answers.comparisons.matching import Match
from attnweb.base.core.forms import SecondsField


class SidesForm(forms.Form):
    other_video = forms.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    group = forms.CharField(required=False)
    other_group = forms.CharField(required=False)
    lane = forms.CharField(required=False)


class NewCutForm(forms.Form):
    """With `existing`, that video is declared the new cut and nothing is uploaded."""

    name = forms.CharField(max_length=200, required=False)
    existing = forms.IntegerField(required=False, min_value=1, max_value=2**63 - 1)


class MatchForm(forms.Form):
    name = forms.CharField(max_length=200, widget=forms.HiddenInput)
    old_start_s = forms.FloatField(widget=forms.HiddenInput, localize=False)
    old_end_s = forms.FloatField(widget=forms.HiddenInput, localize=False)
    start_s = SecondsField(required=False)
    end_s = SecondsField(required=False)
    skip = forms.BooleanField(required=False)

    def match(self) -> Match | None:
        """None if it is skipped, or left empty."""
        fields = dict(self.cleaned_data)
        is_empty = fields["start_s"] is None and fields["end_s"] is None
        return None if fields.pop("skip") or is_empty else Match(**fields)


MatchForms = forms.formset_factory(MatchForm, extra=0, max_num=5000)


def initial_of(match: Match) -> dict[str, Any]:
    """What the new cut has already comes before what is proposed."""
    span = match.saved or match
    times = {"start_s": _typed(span.start_s), "end_s": _typed(span.end_s)}
    return {
        "name": match.name,
        "old_start_s": match.old_start_s,
        "old_end_s": match.old_end_s,
    } | times


def _typed(time_s: float | None) -> str:
    """As a player shows it, such as 1:05 or 1:05.5."""
    if time_s is None:
        return ""
    minutes, seconds = divmod(round(time_s, 3), 60)
    return f"{minutes:.0f}:{seconds:06.3f}".rstrip("0").removesuffix(".")
