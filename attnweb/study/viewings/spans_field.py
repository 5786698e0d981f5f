"""A calibration state's spans in the API."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import empty

from analysis.errors import InputError
from analysis.recordings.spans import MOST_SPANS, TOO_MANY, checked_spans, parse_spans
from analysis.recordings.timeline import Span
from analysis.tables import parse_seconds
from attnweb.study.viewings.models import as_pairs

PAIR = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
HOW = "Give [start, end] pairs of seconds, such as [[0, 25], [75, 100]], or the text 0-25;75-100."
BRACKETS = str.maketrans("()", "[]")


@extend_schema_field({"type": "array", "items": PAIR, "maxItems": MOST_SPANS})
class SpansField(serializers.Field[Any, Any, Any, Any]):
    def __init__(self, word: str) -> None:
        about = f"Every {word} calibration span, as [start_s, end_s]. Also takes `0-25;75-100`."
        super().__init__(required=False, help_text=about)

    def get_value(self, dictionary: Any) -> Any:
        """A form sends a list as the same field several times."""
        if self.field_name not in dictionary:
            return empty
        read = getattr(dictionary, "getlist", dictionary.get)
        value = read(self.field_name)
        return [] if value is None else value

    def to_internal_value(self, data: Any) -> list[list[float]]:
        items = data if isinstance(data, list) and not _is_pair(data) else [data]
        try:
            if len(items) > MOST_SPANS:
                raise InputError(TOO_MANY)
            return as_pairs(checked_spans(span for item in items for span in _spans(item)))
        except InputError as error:
            raise serializers.ValidationError(str(error)) from error

    def to_representation(self, value: Any) -> Any:
        return value


def _spans(item: Any) -> tuple[Span, ...]:
    if not isinstance(item, str):
        return (_span(item),)
    if not item.lstrip().startswith(("[", "(")):
        return parse_spans(item)
    try:
        pairs = json.loads(item.translate(BRACKETS))
    except (ValueError, RecursionError):
        raise InputError(HOW) from None
    return tuple(map(_span, [pairs] if _is_pair(pairs) else pairs))


def _is_pair(value: list[Any]) -> bool:
    return len(value) == 2 and all(isinstance(each, int | float) for each in value)


def _span(pair: Any) -> Span:
    match pair:
        case [int() | float() | str() as start, int() | float() | str() as end]:
            return Span(parse_seconds(str(start)), parse_seconds(str(end)))
    raise InputError(HOW)
