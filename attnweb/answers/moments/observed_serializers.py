from typing import Any

from rest_framework import serializers

from analysis.audience.content.measures import MEASURE_KEYS
from analysis.audience.content.observations import OBSERVATION_KINDS
from attnweb.answers.moments.observing import STATES


class ComparedSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    here = serializers.CharField(help_text="`value`, in short words.")
    elsewhere = serializers.CharField(help_text="`usual`, in short words.")
    value = serializers.FloatField(allow_null=True, help_text="Null if it is not measured.")
    usual = serializers.FloatField(allow_null=True, help_text="In the rest of the video.")


class ContentMeasureSerializer(ComparedSerializer):
    key = serializers.CharField(
        help_text=f"One of {', '.join(MEASURE_KEYS)}. Pace is in words a minute, or characters "
        "where the language takes no spaces. The others are in seconds."
    )
    stands_out = serializers.BooleanField()


class SuggestionSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(help_text="A thing to try.")
    because = serializers.CharField(help_text="The measurement that backs it. It is not a cause.")


class ObservedSerializer(serializers.Serializer[Any]):
    measures = ContentMeasureSerializer(many=True)
    suggestions = SuggestionSerializer(many=True, help_text="At most two, and none for a peak.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What is not measured.")


class ObservationSerializer(ComparedSerializer):
    kind = serializers.CharField(help_text=f"One of {', '.join(OBSERVATION_KINDS)}.")
    start_s = serializers.IntegerField()
    end_s = serializers.IntegerField()
    unit = serializers.CharField()


class ObservationsSerializer(serializers.Serializer[Any]):
    video = serializers.CharField()
    simulated = serializers.BooleanField()
    state = serializers.CharField(help_text=f"Of picture and sound: one of {', '.join(STATES)}.")
    observations = ObservationSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="What is not measured.")
