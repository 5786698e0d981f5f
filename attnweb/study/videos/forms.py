from django import forms

from attnweb.base.core.forms import SecondsField


class VideoForm(forms.Form):
    name = forms.CharField(
        max_length=200, required=False, help_text="Left empty, it is named after the file."
    )
    duration_s = SecondsField(
        label="Length",
        required=False,
        help_text="Only needed without a file. Seconds, or minutes and seconds as in 7:30.",
    )
