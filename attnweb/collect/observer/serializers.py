from typing import Any

from rest_framework import serializers

from attnweb.base.core.addresses import full_address
from attnweb.base.core.api import FiniteFloat, curve_field
from attnweb.collect.live.models import Visit
from attnweb.collect.observer.models import Note
from attnweb.collect.observer.progress import stage_of
from attnweb.study.studies.scoped_api import ScopedSerializer


class VisitSerializer(serializers.ModelSerializer[Visit]):
    code = serializers.CharField(source="participant.code", read_only=True)
    consent_version = serializers.IntegerField(source="consent.version", read_only=True)
    collects = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="What they were told that the link collects, under the consent text.",
    )
    doubts = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="Why clock times may misplace a file from the headset's own software.",
    )
    stage = serializers.SerializerMethodField()
    url = serializers.SerializerMethodField(help_text="Where the viewer can go on.")

    class Meta:
        model = Visit
        fields = [
            "id", "link", "participant", "code", "video", "session", "consent", "consent_version",
            "consented_at", "dull_first", "device", "step", "stage", "heard_at", "finished_at",
            "url", "collects", "doubts", "recruiter_id",
        ]  # fmt: skip
        read_only_fields = fields

    def get_stage(self, visit: Visit) -> str:
        return stage_of(visit)

    def get_url(self, visit: Visit) -> str:
        return full_address(self.context["request"], visit.get_absolute_url())


class SensorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    verdict = serializers.CharField(help_text="waiting, good, fair or poor.")


class LiveSerializer(serializers.Serializer[Any]):
    step = serializers.CharField()
    stage = serializers.CharField()
    wears = serializers.CharField(
        allow_blank=True, help_text="headset, heart-rate strap or none, once they have chosen."
    )
    warning = serializers.CharField(allow_blank=True)
    video_s = FiniteFloat(allow_null=True)
    verdict = serializers.CharField(help_text="Of the best forehead sensor, or a worse strap.")
    advice = serializers.CharField()
    sensors = SensorSerializer(many=True)
    signal_uv = curve_field("The last few seconds of the best forehead sensor.")
    rate_hz = FiniteFloat(allow_null=True)


class ScoreSerializer(serializers.Serializer[Any]):
    score = FiniteFloat(allow_null=True, help_text="0-1, where 0.5 is the viewer's threshold.")
    state = serializers.CharField(
        allow_null=True, help_text="The likeliest label, if the study has a model of states."
    )


class OffsetSerializer(serializers.Serializer[Any]):
    video_start_s = FiniteFloat(
        min_value=0, max_value=48 * 3600, help_text="When, in the file, the video first played."
    )


class NoteSerializer(ScopedSerializer):
    ago_s = FiniteFloat(
        write_only=True,
        required=False,
        min_value=0,
        max_value=3600,
        help_text="How many seconds ago it happened.",
    )

    class Meta:
        model = Note
        fields = ["id", "visit", "session", "kind", "text", "ago_s", "at", "video_s"]
