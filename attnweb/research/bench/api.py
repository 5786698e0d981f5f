from collections.abc import Callable
from typing import Any, ClassVar

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import JSON_OR_CSV, body_of, csv_response, query_of
from attnweb.research.bench import serializers as shapes
from attnweb.research.bench import services, tables, tuning
from attnweb.research.bench.catalogue import catalogue
from attnweb.research.bench.comparing import compare_runs
from attnweb.research.bench.models import MEASURING, SELECTING, Kind, Run
from attnweb.scoring.results.routes import file_name, table_schema, wants_csv
from attnweb.study.jobs.api import JobSerializer, RetryAndCancel
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet
from attnweb.study.studies.settings import settings_of

TABLE = OpenApiParameter("name", OpenApiTypes.STR, OpenApiParameter.PATH, enum=tables.TABLE_NAMES)


def _table(request: Request, study: Study, rows: list[tables.Row], name: str) -> HttpResponseBase:
    if not wants_csv(request):
        return Response({"simulated": study.simulated, "rows": rows})
    header, cells = list(rows[0] if rows else ()), (list(row.values()) for row in rows)
    return csv_response(header, cells, name=file_name(study, f"{name}.csv"))


class RunViewSet(
    RetryAndCancel,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.ReadOnlyModelViewSet[Run],
):
    model = Run
    kinds: ClassVar[tuple[str, ...]]
    start: ClassVar[Callable[..., Run]]
    retry_row = services.retry
    cancel_row = services.cancel

    def get_queryset(self) -> Any:
        return services.with_jobs(super().get_queryset().filter(kind__in=self.kinds))

    def perform_create(self, serializer: Any) -> None:
        fields = dict(serializer.validated_data)
        serializer.instance = type(self).start(**fields.pop("options", {}), **fields)

    def perform_destroy(self, instance: Run) -> None:
        services.delete_run(instance)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def repeat(self, request: Request, pk: str) -> Response:
        """Starts a new one like it, on today's data, and answers with that."""
        return Response(self.get_serializer(services.repeat(self.get_object())).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        """Scores the study with the settings that it proposes. Earlier results stay."""
        tuning.adopt(self.get_object())
        return self.retrieve(request)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def score(self, request: Request, pk: str) -> Response:
        """Adds one of `results/` with the settings that it proposes, without adopting them."""
        return Response(JobSerializer(tuning.score_aside(self.get_object())).data, 202)

    @extend_schema(parameters=[TABLE])
    @table_schema(shapes.BenchTableSerializer, None)
    @action(detail=True, url_path="tables/(?P<name>[a-z]+)", renderer_classes=JSON_OR_CSV)
    def table(self, request: Request, pk: str, name: str) -> HttpResponseBase:
        """One table of the report."""
        run = self.get_object()
        return _table(request, run.study, tables.table_of(run, name), f"{run} {name}")


class EvaluationViewSet(RunViewSet):
    """A method's held-out figures on the study's labelled segments, as `attnweb evaluate` gives."""

    kinds = (Kind.EVALUATION,)
    serializer_class = shapes.EvaluationSerializer
    start = services.start_evaluation


class SweepViewSet(RunViewSet):
    """Every combination in a grid of settings, one job each. Quote the report's `nested`."""

    kinds = (Kind.SWEEP,)
    serializer_class = shapes.SweepSerializer
    start = services.start_sweep


class SelectionViewSet(RunViewSet):
    """The tools that propose spike thresholds, and a wavelet with its levels."""

    kinds = SELECTING
    serializer_class = shapes.SelectionSerializer
    start = services.start_selection


class StudyBench(ScopedViewSet):
    model = Study

    @table_schema(shapes.BenchTableSerializer, None)
    @action(detail=True, url_path="held-out-figures", renderer_classes=JSON_OR_CSV)
    def figures(self, request: Request, pk: str) -> HttpResponseBase:
        """The figures of all the study's evaluations and sweeps, side by side."""
        study = self.get_object()
        rows = tables.side_by_side(study.bench_runs.filter(kind__in=MEASURING))
        return _table(request, study, rows, "held-out figures")

    @table_schema(shapes.RunComparisonSerializer, shapes.RunPairQuery)
    @action(detail=True, url_path="figure-comparison", renderer_classes=JSON_OR_CSV)
    def comparison(self, request: Request, pk: str) -> HttpResponseBase:
        """Two evaluations or sweeps, compared participant by participant."""
        study, query = self.get_object(), query_of(shapes.RunPairQuery, request)
        runs = (get_object_or_404(study.bench_runs, pk=query[n]) for n in ("first", "second"))
        found = compare_runs(*runs)
        if wants_csv(request):
            return _table(request, study, found["figures"], "comparison")
        return Response({"simulated": study.simulated} | found)

    @extend_schema(responses=shapes.StudyMethodSerializer)
    @action(detail=True)
    def method(self, request: Request, pk: str) -> Response:
        """The settings that the study is scored with."""
        return _method(self.get_object())

    @extend_schema(request=shapes.StudyMethodSerializer, responses=shapes.StudyMethodSerializer)
    @method.mapping.patch
    def edit_method(self, request: Request, pk: str) -> Response:
        """Changes some settings, and scores the study afresh."""
        study = self.get_object()
        return _method(tuning.edit_method(study, **body_of(shapes.StudyMethodSerializer, request)))

    @extend_schema(responses={200: shapes.StudyMethodSerializer})
    @method.mapping.delete
    def reset_method(self, request: Request, pk: str) -> Response:
        """Goes back to the preset, without any frozen model."""
        return _method(tuning.reset_method(self.get_object()))


def _method(study: Study) -> Response:
    method = settings_of(study).method
    facts = {"method": method.name, "frozen": bool(study.frozen_model)}
    return Response(facts | {"changes": tuning.differences(method), "settings": method.to_dict()})


class MethodCatalogue(viewsets.ViewSet):
    metadata_class = None

    @extend_schema(responses=shapes.MethodCatalogueSerializer)
    @action(detail=False, url_path="methods")
    def methods(self, request: Request) -> Response:
        """The presets, every setting's meaning and limits, the schemes and suggested sweeps."""
        return Response(catalogue())


def register(router: BaseRouter) -> None:
    router.register("evaluations", EvaluationViewSet, basename="evaluation")
    router.register("sweeps", SweepViewSet, basename="sweep")
    router.register("selections", SelectionViewSet, basename="selection")
    router.register("studies", StudyBench, basename="study-bench")
    router.register("bench", MethodCatalogue, basename="bench")
