"""API conventions: paging, errors, numbers and CSV."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from rest_framework import exceptions, negotiation, pagination, renderers, serializers
from rest_framework.response import Response

from analysis.arrays import Floats
from analysis.errors import InputError


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler

    if isinstance(error, InputError):
        error = exceptions.ValidationError({"detail": str(error)})
    response = exception_handler(error, context)
    if response is not None:
        # A message may quote the request, whose JSON can hold half of a surrogate pair.
        response.data = json.loads(
            json.dumps(response.data, ensure_ascii=False).encode(errors="replace")
        )
    return response


class CsvRenderer(renderers.JSONRenderer):
    """Lets `?format=csv` through. Views answer it with `csv_response`; errors stay JSON."""

    media_type = "text/csv"
    format = "csv"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        if renderer_context:
            renderer_context["response"]["Content-Type"] = "application/json"
        return super().render(data)


JSON_OR_CSV = [renderers.JSONRenderer, CsvRenderer]


class AnyFile(negotiation.DefaultContentNegotiation):
    """For routes that answer with a file, whatever `Accept` says. Their errors are JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def attachment(name: str) -> dict[str, str]:
    printable = "".join(letter for letter in name if letter.isprintable())
    return {"Content-Disposition": str(content_disposition_header(True, printable))}


def download(content: str | bytes, *, name: str, content_type: str) -> HttpResponse:
    return HttpResponse(content, content_type=content_type, headers=attachment(name))


def csv_response(header: Sequence[str], rows: Iterable[Any], *, name: str) -> HttpResponse:
    from analysis.tables import write_csv

    return download(write_csv(header, rows), name=name, content_type="text/csv; charset=utf-8")


def json_values(values: Floats, decimals: int = 4) -> list[float | None]:
    """JSON has no NaN, so a missing value is null."""
    rounded = np.round(np.asarray(values, dtype=float), decimals).tolist()
    return [value if math.isfinite(value) else None for value in rounded]


class FiniteFloat(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not math.isfinite(value):
            self.fail("invalid")
        return value


def curve_field(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=FiniteFloat(allow_null=True), help_text=help_text)


def query_of(serializer_class: type[serializers.Serializer[Any]], request: Any) -> dict[str, Any]:
    return _validated(serializer_class(data=request.query_params))


def body_of(serializer_class: type[serializers.Serializer[Any]], request: Any) -> dict[str, Any]:
    return _validated(serializer_class(data=request.data))


def _validated(serializer: serializers.Serializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
