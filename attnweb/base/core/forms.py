"""Form conventions."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict

from analysis.errors import InputError


class Renderer(TemplatesSetting):
    form_template_name = "core/form.html"
    field_template_name = "core/field.html"


class SecondsField(forms.Field):
    """Seconds, typed as 83.5, 83,5 or 1:23.5."""

    widget = forms.TextInput(attrs={"class": "seconds", "autocomplete": "off"})

    def to_python(self, value: Any) -> float | None:
        from analysis.tables import parse_seconds

        if value in self.empty_values or not str(value).strip():
            return None
        try:
            return parse_seconds(str(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.12g}" if isinstance(value, float) else value


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. Unlike `request.POST or None`, an empty POST still binds."""
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows a service's refusal on the form, and carries on after the block."""
    try:
        yield
    except InputError as error:
        form.add_error(None, str(error))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))
