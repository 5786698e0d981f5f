from typing import Any

from django import forms
from django.contrib.auth.forms import PasswordResetForm, UserCreationForm

from attnweb.base.accounts.models import User

EMAIL_LABEL = {"email": "E-mail address"}
EMAIL_HELP = {"email": "Used only to reset your password."}


class TokenForm(forms.Form):
    name = forms.CharField(max_length=80, label="What is the token for?")
    read_only = forms.BooleanField(required=False, label="Read-only")


class EmailForm(forms.ModelForm):
    """Whoever sets the address can reset the password, so an open session is not enough."""

    current_password = forms.CharField(strip=False, widget=forms.PasswordInput)

    class Meta:
        model = User
        fields = ["email"]
        labels = EMAIL_LABEL
        help_texts = EMAIL_HELP

    def clean_current_password(self) -> str:
        if not self.instance.check_password(self.cleaned_data["current_password"]):
            raise forms.ValidationError("That is not your password.")
        return ""


class ResetForm(PasswordResetForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].label = EMAIL_LABEL["email"]


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "email"]
        labels = EMAIL_LABEL
        help_texts = EMAIL_HELP
