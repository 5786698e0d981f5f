from collections.abc import Callable
from typing import Any, ClassVar

from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.study.jobs import services
from attnweb.study.jobs.models import Job
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet


class JobSerializer(ScopedSerializer):
    class Meta:
        model = Job
        fields = read_only_fields = [
            "id", "study", "session", "kind", "title", "status", "progress", "error", "attempts",
            "queued_at", "finished_at",
        ]  # fmt: skip


class RetryAndCancel(ScopedViewSet):
    """The two actions of anything that jobs work on."""

    retry_row: ClassVar[Callable[[Any], None]]
    cancel_row: ClassVar[Callable[[Any], None]]

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Carries on after a failure or a cancellation."""
        type(self).retry_row(self.get_object())
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stops the work that is queued or running. What it has finished is kept for `retry`."""
        type(self).cancel_row(self.get_object())
        return Response(self.get_serializer(self.get_object()).data)


class JobViewSet(RetryAndCancel, viewsets.ReadOnlyModelViewSet[Job]):
    """Background work, newest first. Results are up to date when none is queued or running."""

    model = Job
    serializer_class = JobSerializer
    parents = ("session",)
    retry_row = services.retry
    cancel_row = services.cancel_job


def register(router: BaseRouter) -> None:
    router.register("jobs", JobViewSet, basename="job")
