from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import AnyFile, curve_field
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.uploads.requests import FileFields, api_files
from attnweb.study.videos import services
from attnweb.study.videos.models import RetentionFile, Segment, Video
from attnweb.study.videos.retention import remove_retention, set_retention
from attnweb.study.videos.views import serve_video


class VideoSerializer(ScopedSerializer, FileFields):
    fixed = ("study",)

    class Meta:
        model = Video
        fields = [
            "id", "study", "name", "duration_s", "status", "error", "original_name", "created_at",
            "previous_cut", "file", "upload",
        ]  # fmt: skip
        extra_kwargs = {"name": {"required": False}}
        validators: list[Any] = []  # The service checks the name once the file has supplied it.


class RetentionSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="Of the uploaded file.")
    time_s = curve_field("Seconds on the video's clock.")
    share = curve_field("Of the audience. 1 is 100%, and replays can pass it.")


class VideoViewSet(ScopedViewSet, viewsets.ModelViewSet[Video]):
    """Videos. A job checks each file, and converts it if browsers could not play it."""

    model = Video
    serializer_class = VideoSerializer
    read_role = write_role = Role.DESIGNER

    def perform_create(self, serializer: Any) -> None:
        with api_files(serializer, serializer.validated_data["study"]) as files:
            serializer.instance = services.add_video(files=files, **serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        with api_files(serializer, serializer.instance.study) as files:
            services.update_video(serializer.instance, files=files, **serializer.validated_data)

    def perform_destroy(self, instance: Video) -> None:
        if instance.holds_research:
            access.require(self.request.user, instance, Role.RESEARCHER)
        services.delete_video(instance)

    @extend_schema(responses={(200, "video/*"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyFile)
    def media(self, request: Request, pk: str) -> HttpResponseBase:
        """The playable file. Takes Range requests."""
        return serve_video(request, self.get_object())

    @extend_schema(responses=RetentionSerializer)
    @action(detail=True)
    def retention(self, request: Request, pk: str) -> Response:
        """The imported audience-retention curve."""
        video = self.get_object()
        if not (row := RetentionFile.objects.filter(video=video).first()):
            raise exceptions.NotFound(f"{video} has no retention curve.")
        curve = row.read()
        points = {"time_s": curve.times_s.tolist(), "share": curve.shares.round(6).tolist()}
        return Response({"name": row.name} | points)

    @extend_schema(request=FileFields, responses={204: None})
    @retention.mapping.post
    def add_retention(self, request: Request, pk: str) -> Response:
        """Adds or replaces the curve, from YouTube Studio's CSV or zip, or a plain table."""
        video, sent = self.get_object(), FileFields(data=request.data, context={"request": request})
        sent.is_valid(raise_exception=True)
        with api_files(sent, video.study) as files:
            set_retention(video=video, files=files)
        return Response(status=204)

    @extend_schema(responses={204: None})
    @retention.mapping.delete
    def delete_retention(self, request: Request, pk: str) -> Response:
        """Removes the curve."""
        remove_retention(video=self.get_object())
        return Response(status=204)


class SegmentSerializer(ScopedSerializer):
    fixed = ("video",)

    class Meta:
        model = Segment
        fields = ["id", "video", "start_s", "end_s", "name", "label"]


class SegmentViewSet(ScopedViewSet, viewsets.ModelViewSet[Segment]):
    """Named spans of a video. Labels `low` and `high` train the model; others make classes."""

    model = Segment
    serializer_class = SegmentSerializer
    parents = ("video",)
    read_role = write_role = Role.DESIGNER

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.save_segment(Segment(**serializer.validated_data))

    def perform_update(self, serializer: Any) -> None:
        services.save_segment(serializer.instance, **serializer.validated_data)

    def perform_destroy(self, instance: Segment) -> None:
        services.delete_segment(instance)


def register(router: BaseRouter) -> None:
    router.register("videos", VideoViewSet, basename="video")
    router.register("segments", SegmentViewSet, basename="segment")
