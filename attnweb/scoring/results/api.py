from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.arrays import Floats
from analysis.audience import tables
from analysis.audience.ensemble import coarsen, ensemble, smooth
from attnweb.base.core.api import JSON_OR_CSV, csv_response, json_values
from attnweb.scoring.results import lanes_api
from attnweb.scoring.results import serializers as shapes
from attnweb.scoring.results.models import Result
from attnweb.scoring.results.routes import (
    AudienceViewSet,
    ViewerViewSet,
    band_json,
    described,
    file_name,
    requested_selection,
    table_schema,
    wants_csv,
)
from attnweb.scoring.results.selection import Selection
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.videos.models import Video

HEAT_MAP_CELLS = 60_000
FEWEST_COLUMNS = 120


class VideoCurves(AudienceViewSet):
    needs_score = True

    @table_schema(shapes.EnsembleSerializer, shapes.CurveQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def ensemble(self, request: Request, pk: str) -> HttpResponseBase:
        """The audience's mean, with its 95% band and the number of viewers at each second."""
        selection, query = self.selected(shapes.CurveQuery)
        curve = ensemble(selection.scores, smooth_s=query["smooth_s"])
        if wants_csv(request):
            rows = tables.ensemble_rows(selection.name, curve)
            name = file_name(selection.video, "ensemble.csv")
            return csv_response(tables.ENSEMBLE_COLUMNS, rows, name=name)
        facts = {
            "notes": selection.notes(),
            "level": shapes.Figure().to_representation(curve.level),
        }
        return Response(described(selection) | facts | band_json(curve))

    @extend_schema(responses=shapes.GroupsSerializer)
    @action(detail=True)
    def groups(self, request: Request, pk: str) -> Response:
        """The groups that you may filter and compare by, from attributes and answers."""
        selection = requested_selection(request, self.get_object(), {})
        groups = {"groups": selection.groups}
        return Response(shapes.GroupsSerializer(described(selection) | groups).data)

    @table_schema(shapes.TracesSerializer, shapes.CurveQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV, read_role=Role.RESEARCHER)
    def traces(self, request: Request, pk: str) -> HttpResponseBase:
        """Every viewer's trace."""
        selection, query = self.selected(shapes.CurveQuery)
        scores = smooth(selection.scores, query["smooth_s"])
        if wants_csv(request):
            by_code = dict(zip(selection.codes, scores, strict=True))
            return _traces_csv(selection.video, by_code, "traces.csv")
        return Response(described(selection) | {"traces": _trace_rows(selection, scores)})

    @extend_schema(parameters=[shapes.CurveQuery], responses=shapes.HeatMapSerializer)
    @action(detail=True, url_path="heat-map", read_role=Role.RESEARCHER)
    def heat_map(self, request: Request, pk: str) -> Response:
        """Every viewer's trace, in steps coarse enough to draw however large the audience is."""
        selection, query = self.selected(shapes.CurveQuery)
        n_viewers, duration_s = selection.scores.shape
        step_s = -(-duration_s // max(FEWEST_COLUMNS, HEAT_MAP_CELLS // max(n_viewers, 1)))
        scores = smooth(coarsen(selection.scores, step_s), -(-query["smooth_s"] // step_s))
        axis = {"step_s": step_s, "duration_s": duration_s}
        return Response(described(selection) | axis | {"traces": _trace_rows(selection, scores)})


def _trace_rows(selection: Selection, scores: Floats) -> list[dict[str, Any]]:
    return [
        {
            "session": trace.session_id,
            "participant": trace.session.participant.code,
            "score": json_values(score),
        }
        for trace, score in zip(selection.traces, scores, strict=True)
    ]


def _traces_csv(video: Video, scores: dict[str, Floats], name: str) -> HttpResponseBase:
    rows = (row for code in scores for row in tables.trace_rows(video.name, code, scores[code]))
    return csv_response(tables.TRACE_COLUMNS, rows, name=file_name(video, name))


class SessionCurves(ViewerViewSet):
    @table_schema(shapes.TraceSerializer, shapes.TraceQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def trace(self, request: Request, pk: str) -> HttpResponseBase:
        """One viewer's score at each second of the video."""
        selection, trace, query = self.traced(shapes.TraceQuery)
        code = trace.session.participant.code
        score, raw = (
            smooth(selection.array(n)[trace.row], query["smooth_s"]) for n in ("score", "raw")
        )
        if wants_csv(request):
            return _traces_csv(selection.video, {code: score}, f"{code}.csv")
        facts = {n: getattr(trace, n) for n in ("channels", "calibrated", "starter", "threshold")}
        values = {
            "second": list(range(len(score))),
            "score": json_values(score),
            "raw": json_values(raw),
        }
        checks = {"calibration_check": trace.calibration_check, "weight": trace.weight}
        return Response(described(selection) | {"participant": code} | facts | values | checks)


class ResultSerializer(ScopedSerializer):
    settings = serializers.DictField(read_only=True)
    problems = serializers.DictField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Result
        fields = [
            "id", "study", "method", "settings", "software_version", "training_sessions",
            "problems", "created_at",
        ]  # fmt: skip


class ResultViewSet(ScopedViewSet, viewsets.ReadOnlyModelViewSet[Result]):
    """What is needed to reproduce each analysis: settings, training sessions and version."""

    model = Result
    serializer_class = ResultSerializer

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("training_sessions")


def register(router: BaseRouter) -> None:
    router.register("videos", VideoCurves, basename="video-curves")
    router.register("sessions", SessionCurves, basename="session-curves")
    router.register("results", ResultViewSet, basename="result")
    lanes_api.register(router)
