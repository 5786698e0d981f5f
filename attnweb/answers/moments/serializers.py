from typing import Any

from rest_framework import serializers

from attnweb.scoring.results.serializers import DescribedSerializer, Figure
from attnweb.study.videos.models import LONGEST_S


class FrameQuery(serializers.Serializer[Any]):
    second = serializers.IntegerField(min_value=0, max_value=LONGEST_S)


class FrameSerializer(FrameQuery):
    url = serializers.CharField()


class MomentSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["peak", "dip"])
    start_s = serializers.IntegerField()
    end_s = serializers.IntegerField()
    effect = Figure(help_text="The signed distance from the video's own level.")
    p_value = Figure(help_text="Corrected for searching the whole video.")
    n_agree = serializers.IntegerField(help_text="Viewers on this side of their own level.")
    n_viewers = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    title = serializers.CharField()
    during = serializers.CharField(help_text="Names the segment that it lies in, if any.")
    description = serializers.CharField()
    spoken = serializers.CharField(help_text="The captions of its span.")
    frames = FrameSerializer(many=True)


class TrustSerializer(serializers.Serializer[Any]):
    n_viewers = serializers.IntegerField()
    can_find_moments = serializers.BooleanField(help_text="False if the viewers are too few.")
    reliability = Figure(help_text="Split-half, stepped up by Spearman-Brown.")
    more_viewers = serializers.IntegerField(allow_null=True, help_text="For a reliability of 0.8.")
    calibration_auc = Figure(help_text="On calibration seconds held out, averaged over viewers.")
    n_calibrated = serializers.IntegerField()
    description = serializers.CharField()


class MomentsSerializer(DescribedSerializer):
    headline = serializers.CharField()
    moments = MomentSerializer(many=True)
    trust = TrustSerializer()
