from django import forms

from attnweb.answers.comments.models import Comment
from attnweb.base.core.forms import SecondsField


class ChangeForm(forms.Form):
    text = forms.CharField(required=False)
    state = forms.ChoiceField(choices=Comment.State, required=False)


class CommentForm(ChangeForm):
    start_s = SecondsField(error_messages={"required": "Give the comment's time, such as 1:20."})
    end_s = SecondsField(required=False)
