from typing import Any

from django.http import HttpResponse
from rest_framework import exceptions, mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import BaseRouter

from analysis.audience import markers
from attnweb.answers.comparisons.api import sides_of
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.reports import serializers as shapes
from attnweb.answers.reports import services, sound_api
from attnweb.answers.reports.charts import chart_of
from attnweb.answers.reports.editors import markers_of
from attnweb.answers.reports.models import SharedReport
from attnweb.answers.reports.tables import tables_zip
from attnweb.base.accounts.services import user_of
from attnweb.base.core.api import AnyFile, download, query_of
from attnweb.scoring.results.routes import (
    AudienceViewSet,
    file_name,
    file_schema,
    requested_selection,
)
from attnweb.scoring.results.selection import Selection
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.scoped_api import ScopedViewSet
from attnweb.study.videos.models import Video

CONTENT_TYPES = {
    "edl": "text/plain; charset=utf-8",
    "html": "text/html; charset=utf-8",
    "png": "image/png",
    "svg": "image/svg+xml",
    "vtt": "text/vtt; charset=utf-8",
    "xml": "application/xml",
    "zip": "application/zip",
}


def _file(content: str | bytes, row: Any, name: str) -> HttpResponse:
    content_type = CONTENT_TYPES[name.rpartition(".")[2]]
    return download(content, name=file_name(row, name), content_type=content_type)


class VideoExports(AudienceViewSet):
    content_negotiation_class = AnyFile

    @file_schema("text/html", query=shapes.ReportQuery)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """One self-contained HTML file, which prints well."""
        video, query = self.get_object(), query_of(shapes.ReportQuery, request)
        if query["compare"]:
            sides = sides_of(request, requested_selection(request, video, query), query)
            report = services.video_report(*sides, lane=query["lane"])
        elif selection := self._audience(video, query):
            report = services.video_report(selection)
        else:
            report = services.unwatched_report(video)
        return _file(report, video, "report.html")

    @file_schema("image/png", "image/svg+xml", query=shapes.ChartQuery)
    @action(detail=True)
    def chart(self, request: Request, pk: str) -> HttpResponse:
        """The score or a lane with its findings, or a comparison, as an image."""
        asked, query = self.selected(shapes.ChartQuery)
        first, second = sides_of(request, asked, query) if query["compare"] else (asked, None)
        image = chart_of(
            first, second, lane=query["lane"], smooth_s=query["smooth_s"], image=query["image"]
        )
        return _file(image, asked.video, f"chart.{query['image']}")

    @file_schema("text/vtt")
    @action(detail=True)
    def chapters(self, request: Request, pk: str) -> HttpResponse:
        """The moments as WebVTT chapters."""
        selection, _ = self.selected()
        simulated = selection.video.study.simulated
        text = markers.chapters_vtt(weighed_of(selection)[0].listed, simulated=simulated)
        return _file(text, selection.video, "chapters.vtt")

    @file_schema("text/plain", "application/xml", query=shapes.MarkersQuery)
    @action(detail=True)
    def markers(self, request: Request, pk: str) -> HttpResponse:
        """The team's comments, or the moments, as markers for a video editor."""
        video, query = self.get_object(), query_of(shapes.MarkersQuery, request)
        selection = self._audience(video, query)
        chosen = {name: query[name] for name in ("include", "fps", "start") if name in query}
        text = markers_of(video, selection, editor=query["editor"], **chosen)
        return _file(text, video, "markers.edl" if query["editor"] == "resolve" else "markers.xml")

    def _audience(self, video: Video, query: dict[str, Any]) -> Selection | None:
        """None for a video that the team has commented on before anyone has watched it."""
        try:
            return requested_selection(self.request, video, query)
        except exceptions.NotFound:
            if query.get("include") == "moments" or not video.comments.exists():
                raise
            return None


class StudyExports(ScopedViewSet):
    model = Study
    read_role = Role.DESIGNER
    content_negotiation_class = AnyFile

    @file_schema("text/html", query=None)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """One self-contained HTML file on every video, with their ranking."""
        study = self.get_object()
        return _file(services.study_report(study, user=request.user), study, "report.html")

    @file_schema("application/zip", query=None)
    @action(detail=True)
    def tables(self, request: Request, pk: str) -> HttpResponse:
        """Every result as tidy CSV. Only researchers get the tables about single viewers."""
        study = self.get_object()
        return _file(tables_zip(study, user=request.user), study, "tables.zip")


class SharedReportViewSet(
    ScopedViewSet,
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
):
    """Read-only links to a report, which show no single viewer. Deleting one revokes it."""

    model = SharedReport
    serializer_class = shapes.SharedReportSerializer
    parents = ("video",)
    read_role = write_role = Role.DESIGNER

    def perform_create(self, serializer: Any) -> None:
        user = user_of(self.request)
        serializer.instance = services.share(user=user, **serializer.validated_data)

    def perform_destroy(self, instance: SharedReport) -> None:
        services.revoke(instance)


def register(router: BaseRouter) -> None:
    router.register("videos", VideoExports, basename="video-exports")
    router.register("studies", StudyExports, basename="study-exports")
    router.register("shared-reports", SharedReportViewSet, basename="shared-report")
    sound_api.register(router)
