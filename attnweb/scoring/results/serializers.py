"""What the routes about an audience ask for and answer with."""

import math
from typing import Any

from rest_framework import serializers

from attnweb.base.core.api import curve_field
from attnweb.study.studies.scoped_api import IdField


class Figure(serializers.FloatField):
    """A number that is null where it is unknown."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs["allow_null"] = True
        super().__init__(**kwargs)

    def to_representation(self, value: Any) -> Any:
        return round(float(value), 6) if math.isfinite(value) else None


def group_field(help_text: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, help_text=help_text)


class SelectionQuery(serializers.Serializer[Any]):
    group = group_field("A `key` from the video's `groups/`; by default all viewers.")
    result = IdField(
        required=False, help_text="For researchers: one of `results/`. By default the current one."
    )


class CurveQuery(SelectionQuery):
    smooth_s = serializers.IntegerField(
        min_value=1, max_value=600, default=1, help_text="Width of a centred mean."
    )


class TraceQuery(CurveQuery):
    group = None  # type: ignore[assignment]


class DescribedSerializer(serializers.Serializer[Any]):
    video = serializers.CharField()
    result = serializers.IntegerField()
    method = serializers.CharField()
    simulated = serializers.BooleanField()


class EstimateSerializer(serializers.Serializer[Any]):
    mean = Figure()
    lower = Figure(help_text="The lower end of the 95% interval.")
    upper = Figure()
    n = serializers.IntegerField(help_text="Viewers; 0 where they are too few to show.")


class BandSerializer(serializers.Serializer[Any]):
    second = serializers.ListField(child=serializers.IntegerField())
    mean = curve_field("The mean of the viewers at each second.")
    lower = curve_field("The lower edge of the 95% band.")
    upper = curve_field("The upper edge of the 95% band.")
    n = serializers.ListField(child=serializers.IntegerField())


class EnsembleSerializer(DescribedSerializer, BandSerializer):
    notes = serializers.ListField(child=serializers.CharField())
    level = Figure(help_text="The video's own level: the mean of the curve.")


class TraceSerializer(DescribedSerializer):
    participant = serializers.CharField()
    channels = serializers.ListField(child=serializers.CharField())
    calibrated = serializers.BooleanField()
    starter = serializers.BooleanField(help_text="Scored by the starter model.")
    threshold = serializers.FloatField(help_text="The raw score that became 0.5.")
    second = serializers.ListField(child=serializers.IntegerField())
    score = curve_field("From 0 to 1; 0.5 is the viewer's threshold. Null where missing.")
    raw = curve_field("The score without baseline.")
    calibration_check = Figure(help_text="The AUC on held-out blocks. It needs two of each state.")
    weight = serializers.FloatField(
        help_text="Under 1, `score` has been drawn towards 0.5, as the calibration shows little."
    )


class TraceRowSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField()
    participant = serializers.CharField()
    score = curve_field("From 0 to 1. Null where missing.")


class TracesSerializer(DescribedSerializer):
    traces = TraceRowSerializer(many=True)


class HeatMapSerializer(TracesSerializer):
    step_s = serializers.IntegerField(help_text="Each score is the mean of this many seconds.")
    duration_s = serializers.IntegerField()


class GroupSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    question = serializers.CharField(help_text="An attribute or a questionnaire's question.")
    answer = serializers.CharField()
    size = serializers.IntegerField()


class GroupsSerializer(DescribedSerializer):
    groups = GroupSerializer(many=True)
