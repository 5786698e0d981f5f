from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import AnyFile
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.uploads.requests import FileFields, api_files
from attnweb.study.videos import services
from attnweb.study.videos.models import Segment, Video
from attnweb.study.videos.views import serve_video


class VideoSerializer(ScopedSerializer, FileFields):
    fixed = ("study",)

    class Meta:
        model = Video
        fields = [
            "id", "study", "name", "duration_s", "status", "error", "original_name", "created_at",
            "file", "upload",
        ]  # fmt: skip
        extra_kwargs = {"name": {"required": False}}
        validators: list[Any] = []  # The service checks the name once the file has supplied it.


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
