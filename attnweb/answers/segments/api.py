from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.audience.tables import SEGMENT_COLUMNS, segment_rows
from attnweb.answers.segments import services
from attnweb.base.core.api import JSON_OR_CSV, csv_response
from attnweb.scoring.results import routes
from attnweb.scoring.results.serializers import DescribedSerializer, EstimateSerializer
from attnweb.study.videos.api import SegmentSerializer


class SpanQuizSerializer(serializers.Serializer[Any]):
    question = serializers.CharField()
    start_s = serializers.FloatField()
    end_s = serializers.FloatField()
    n_correct = serializers.IntegerField()
    n_answers = serializers.IntegerField()


class SegmentResultSerializer(serializers.Serializer[Any]):
    segment = SegmentSerializer()
    estimate = EstimateSerializer()
    quiz = SpanQuizSerializer(many=True)


class SegmentResultsSerializer(DescribedSerializer):
    segments = SegmentResultSerializer(many=True)


class SceneCutsSerializer(serializers.Serializer[Any]):
    times_s = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="Null until the video is measured.",
    )


class SceneSearchSerializer(serializers.Serializer[Any]):
    job = serializers.IntegerField()


class VideoSegments(routes.AudienceViewSet):
    @routes.table_schema(SegmentResultsSerializer)
    @action(detail=True, url_path="segment-results", renderer_classes=JSON_OR_CSV)
    def segment_results(self, request: Request, pk: str) -> HttpResponseBase:
        """Each segment's attentiveness with its interval, and the quiz results for its span."""
        selection, _ = self.selected()
        if routes.wants_csv(request):
            rows = segment_rows(selection.name, selection.segment_means)
            name = routes.file_name(selection.video, "segments.csv")
            return csv_response(SEGMENT_COLUMNS, rows, name=name)
        results = {"segments": services.segment_results(selection.video, selection)}
        return Response(SegmentResultsSerializer(routes.described(selection) | results).data)

    @extend_schema(responses=SceneCutsSerializer)
    @action(detail=True, url_path="scene-cuts")
    def scene_cuts(self, request: Request, pk: str) -> Response:
        """The times at which the picture changes, as suggestions for the edges of segments."""
        return Response({"times_s": services.scene_cuts_s(self.get_object())})

    @extend_schema(request=None, responses={202: SceneSearchSerializer})
    @scene_cuts.mapping.post
    def find_scene_cuts(self, request: Request, pk: str) -> Response:
        """Measures picture and sound now. It happens by itself, so this is for after a failure."""
        return Response({"job": services.request_scene_cuts(video=self.get_object()).pk}, 202)


def register(router: BaseRouter) -> None:
    router.register("videos", VideoSegments, basename="video-segments")
