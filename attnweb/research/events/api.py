from typing import Any

from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.events.results import TABLES, Results
from analysis.events.wording import answers
from attnweb.base.core.api import JSON_OR_CSV, AnyFile, csv_response, download, query_of
from attnweb.research.events import serializers, services
from attnweb.research.events.models import EventAnalysis
from attnweb.scoring.results.routes import file_name, wants_csv
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet
from attnweb.study.uploads.requests import FileFields, api_files
from attnweb.study.viewings.models import Session

CSV = {(200, "text/csv"): OpenApiTypes.STR}
TABLE_COLUMNS = ("time_s", "duration_s", "label", "group", "clock", "video", "participant")


class EventAnalysisViewSet(
    ScopedViewSet,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.ReadOnlyModelViewSet[EventAnalysis],
):
    """Evoked responses, band power and classifiers for one choice of events. A job computes it."""

    model = EventAnalysis
    serializer_class = serializers.EventAnalysisSerializer

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("job", "study")

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.create_analysis(
            **{"settings": {}} | serializer.validated_data
        )

    def perform_destroy(self, instance: EventAnalysis) -> None:
        services.delete_analysis(instance)

    @extend_schema(request=None, responses={202: serializers.EventAnalysisSerializer})
    @action(detail=True, methods=["post"])
    def run(self, request: Request, pk: str) -> Response:
        """Computes it again, from today's sessions and events."""
        return Response(self.get_serializer(services.request_run(self.get_object())).data, 202)

    @extend_schema(responses=serializers.EventSummarySerializer)
    @action(detail=True)
    def summary(self, request: Request, pk: str) -> Response:
        """What was found, in sentences, with the warnings and the names of the tables."""
        analysis, results = self._computed()
        found = {
            "answers": answers(results),
            "about": results.about,
            "tables": list(results.tables),
        }
        state = {"simulated": analysis.study.simulated, "outdated": services.is_outdated(analysis)}
        return Response(state | found)

    @extend_schema(
        parameters=[
            serializers.RowFilterSerializer,
            OpenApiParameter("table", str, OpenApiParameter.PATH, enum=list(TABLES)),
        ],
        responses={(200, "application/json"): serializers.EventRowsSerializer, **CSV},
    )
    @action(detail=True, url_path="tables/(?P<table>[a-z_]+)", renderer_classes=JSON_OR_CSV)
    def table(self, request: Request, pk: str, table: str) -> HttpResponseBase:
        """One table of the results."""
        analysis, results = self._computed()
        if table not in results.tables:
            raise exceptions.NotFound(f"The tables are: {', '.join(results.tables)}.")
        columns = results.tables[table]["columns"]
        rows = results.rows(table, **query_of(serializers.RowFilterSerializer, request))
        if wants_csv(request):
            name = file_name(analysis, f"{table}.csv")
            return csv_response(columns, (list(row.values()) for row in rows), name=name)
        return Response({"simulated": analysis.study.simulated, "columns": columns, "rows": rows})

    def _computed(self) -> tuple[EventAnalysis, Results]:
        analysis = self.get_object()
        if results := services.results_of(analysis):
            return analysis, results
        raise exceptions.NotFound(analysis.error or "It has not been computed yet.")


class StudyEventTable(ScopedViewSet):
    model = Study

    @extend_schema(
        responses={(200, "application/json"): serializers.TableEventSerializer(many=True), **CSV}
    )
    @action(
        detail=True,
        url_path="event-table",
        renderer_classes=JSON_OR_CSV,
        pagination_class=None,
        filter_backends=[],
    )
    def event_table(self, request: Request, pk: str) -> HttpResponseBase:
        """The uploaded events. As CSV they can be uploaded again."""
        events = self.get_object().table_events.all()
        if wants_csv(request):
            rows = events.values_list(*TABLE_COLUMNS[:-2], "video__name", "participant__code")
            return csv_response(TABLE_COLUMNS, rows, name="events.csv")
        return Response(serializers.TableEventSerializer(events, many=True).data)

    @extend_schema(request=FileFields, responses={204: None})
    @event_table.mapping.post
    def replace_event_table(self, request: Request, pk: str) -> Response:
        """Replaces the events, from a table with the columns time_s and label."""
        study, sent = self.get_object(), FileFields(data=request.data, context={"request": request})
        sent.is_valid(raise_exception=True)
        with api_files(sent, study) as files:
            services.replace_table(study=study, files=files)
        return Response(status=204)

    @extend_schema(responses={204: None})
    @event_table.mapping.delete
    def remove_event_table(self, request: Request, pk: str) -> Response:
        """Removes the uploaded events."""
        services.remove_table(study=self.get_object())
        return Response(status=204)


class SessionEeglab(ScopedViewSet):
    model = Session

    @extend_schema(
        parameters=[serializers.EeglabQuerySerializer],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True, content_negotiation_class=AnyFile)
    def eeglab(self, request: Request, pk: str) -> HttpResponse:
        """The session's EEG for EEGLAB, with its events and channel positions."""
        session = self.get_object()
        as_text = query_of(serializers.EeglabQuerySerializer, request)["files"] == "text"
        dataset = services.export_eeglab(session=session)
        content, suffix = (dataset.as_text(), "zip") if as_text else (dataset.as_set(), "set")
        name = f"{dataset.name}.{suffix}"
        return download(content, name=name, content_type="application/octet-stream")


def register(router: BaseRouter) -> None:
    router.register("event-analyses", EventAnalysisViewSet, basename="event-analysis")
    router.register("studies", StudyEventTable, basename="study-events")
    router.register("sessions", SessionEeglab, basename="session-events")
