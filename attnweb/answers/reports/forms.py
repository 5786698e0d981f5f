from django import forms

from analysis.audience.summary import LONGEST_CLIP_S


class ShareForm(forms.Form):
    plays_moments = forms.BooleanField(
        label="Let it play the moments",
        required=False,
        help_text=f"A clip with sound of each listed moment, up to {LONGEST_CLIP_S // 60} minutes "
        "of each, and no other part. Readers can save the clips.",
    )
    shows_comments = forms.BooleanField(
        label="Show the team's comments",
        required=False,
        help_text="All of them, later ones too, and what is to fix, but not who wrote them.",
    )
    whole_study = forms.BooleanField(
        label="Include every video of the study", required=False, help_text="Later ones too."
    )
    note = forms.CharField(
        label="Who is it for?",
        max_length=200,
        required=False,
        help_text="Optional. Only your team sees this.",
    )
