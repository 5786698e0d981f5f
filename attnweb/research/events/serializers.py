from typing import Any

from rest_framework import serializers

from analysis.events.power.filters import BANDS_HZ
from analysis.events.settings import MAX_CHANNELS, MAX_CLASSES, rules
from analysis.methods.setting import Rule
from attnweb.base.core.api import FiniteFloat
from attnweb.research.events.models import EventAnalysis, Source, TableEvent
from attnweb.study.studies.scoped_api import ScopedSerializer


def _field(rule: Rule) -> serializers.Field[Any, Any, Any, Any]:
    options: dict[str, Any] = {"default": rule.default, "help_text": rule.help}
    if isinstance(rule.default, bool):
        return serializers.BooleanField(**options)
    if rule.limits:
        return FiniteFloat(min_value=rule.limits[0], max_value=rule.limits[1], **options)
    return serializers.ChoiceField(rule.choices, **options)


def _names(most: int, help_text: str) -> serializers.ListField:
    child = serializers.CharField(max_length=200)
    return serializers.ListField(child=child, max_length=most, required=False, help_text=help_text)


class EventSettingsSerializer(serializers.Serializer[Any]):
    classes = _names(MAX_CLASSES, "Left empty, the most frequent are taken.")
    channels = _names(MAX_CHANNELS, "The first is the one that is classified.")
    rest = serializers.CharField(
        max_length=200, required=False, allow_blank=True, help_text="The class to compare with."
    )

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {name: _field(rule) for name, rule in rules().items()}


class EventAnalysisSerializer(ScopedSerializer):
    sources = serializers.ListField(child=serializers.ChoiceField(Source.choices), min_length=1)
    settings = EventSettingsSerializer(required=False)
    status = serializers.CharField(read_only=True, help_text="waiting, ready or failed")
    error = serializers.CharField(read_only=True)

    class Meta:
        model = EventAnalysis
        fields = [
            *("id", "study", "name", "sources", "video", "group_by", "only_group", "settings"),
            *("status", "error", "job", "created_at", "computed_at"),
        ]


class EventSummarySerializer(serializers.Serializer[Any]):
    simulated = serializers.BooleanField()
    outdated = serializers.BooleanField(help_text="Whether sessions or events have changed since.")
    answers = serializers.ListField(child=serializers.CharField())
    about = serializers.DictField(help_text="The classes, channels, correction and warnings.")
    tables = serializers.ListField(child=serializers.CharField())


class EventRowsSerializer(serializers.Serializer[Any]):
    simulated = serializers.BooleanField()
    columns = serializers.ListField(child=serializers.CharField())
    rows = serializers.ListField(child=serializers.DictField())


class RowFilterSerializer(serializers.Serializer[Any]):
    """Each applies to the tables that have its column."""

    channel = serializers.CharField(required=False)
    band = serializers.ChoiceField(list(BANDS_HZ), required=False)
    participant = serializers.CharField(required=False)


class TableEventSerializer(serializers.ModelSerializer[TableEvent]):
    class Meta:
        model = TableEvent
        fields = ["time_s", "duration_s", "label", "group", "clock", "video", "participant"]


class EeglabQuerySerializer(serializers.Serializer[Any]):
    files = serializers.ChoiceField(
        ["set", "text"],
        default="set",
        help_text="One .set file, or a zip of the signal, the events and a .loc file as text.",
    )
