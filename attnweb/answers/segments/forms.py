from django import forms

from attnweb.base.core.forms import SecondsField


class SegmentForm(forms.Form):
    start_s = SecondsField(label="Start")
    end_s = SecondsField(label="End")
    name = forms.CharField(
        max_length=200,
        required=False,
        help_text="Use the same names in two cuts to compare them.",
    )
    label = forms.CharField(
        max_length=80,
        required=False,
        widget=forms.TextInput(attrs={"list": "labels"}),
        help_text="Optional. “low” or “high” teaches the scoring that this segment is dull or "
        "engaging, and changes the curves. Use them only where you are sure.",
    )
