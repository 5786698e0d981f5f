from typing import Any

from rest_framework import serializers

from attnweb.scoring.results import serializers as shapes
from attnweb.study.studies.scoped_api import IdField


class ComparisonQuery(shapes.CurveQuery):
    lane = shapes.group_field("A lane's `key`. By default the score, or else the clearest lane.")
    other_video = IdField(required=False, help_text="Another cut or video, in the same study.")
    other_group = shapes.group_field(
        "The second side's group. With neither this nor `other_video`, everyone outside `group`."
    )


class DifferenceSerializer(serializers.Serializer[Any]):
    first = shapes.EstimateSerializer()
    second = shapes.EstimateSerializer()
    mean = shapes.Figure(help_text="The second minus the first.")
    lower = shapes.Figure()
    upper = shapes.Figure()
    p_value = shapes.Figure(help_text="For segments, corrected for their number.")
    clear = serializers.BooleanField()
    n_paired = serializers.IntegerField(help_text="Viewers who are on both sides.")


class ComparedCurvesSerializer(serializers.Serializer[Any]):
    first = shapes.BandSerializer()
    second = shapes.BandSerializer()
    difference = shapes.BandSerializer()


class ComparisonSerializer(shapes.DescribedSerializer):
    first_name = serializers.CharField()
    second_name = serializers.CharField()
    first_video = serializers.IntegerField()
    second_video = serializers.IntegerField()
    headline = serializers.CharField(help_text="Plain words, always of the newer video.")
    description = serializers.CharField(help_text="The whole video's difference, with figures.")
    lane = serializers.CharField(allow_blank=True, help_text="Empty for the score.")
    overall = DifferenceSerializer()
    segments = serializers.DictField(child=DifferenceSerializer(), help_text="By shared name.")
    curves = ComparedCurvesSerializer()


class PlaceSerializer(serializers.Serializer[Any]):
    video = serializers.IntegerField(source="video.pk")
    name = serializers.CharField(source="video.name")
    estimate = shapes.EstimateSerializer(source="ranked.estimate")
    clearly_above_next = serializers.BooleanField(source="ranked.clearly_above_next")
    preview = serializers.BooleanField(
        source="ranked.preview", help_text="An unproven starter model scored every viewer."
    )


class RankingSerializer(serializers.Serializer[Any]):
    simulated = serializers.BooleanField()
    videos = PlaceSerializer(many=True)
