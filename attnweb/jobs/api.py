from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.jobs import services
from attnweb.jobs.models import Job
from attnweb.studies.scoped_api import ScopedSerializer, ScopedViewSet


class JobSerializer(ScopedSerializer):
    class Meta:
        model = Job
        fields = read_only_fields = [
            "id", "study", "session", "kind", "title", "status", "progress", "error", "attempts",
            "queued_at", "finished_at",
        ]  # fmt: skip


class JobViewSet(ScopedViewSet, viewsets.ReadOnlyModelViewSet[Job]):
    """Background work, newest first. Results are up to date when none is queued or running."""

    model = Job
    serializer_class = JobSerializer
    parents = ("session",)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Queues a failed or cancelled job again."""
        services.retry(self.get_object())
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stops a job that is queued or running."""
        services.cancel(Job.objects.filter(pk=self.get_object().pk))
        return self.retrieve(request)


def register(router: BaseRouter) -> None:
    router.register("jobs", JobViewSet, basename="job")
