from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.core.api import JSON_OR_CSV, csv_response, curve_field, json_values, query_of
from attnweb.results.audience import Audience, audience_of, fewest_viewers
from attnweb.results.models import Result
from attnweb.studies.models import Role
from attnweb.studies.scoped_api import IdField, ScopedSerializer, ScopedViewSet
from attnweb.videos.models import Video
from attnweb.viewings.models import Session


class CurveQuery(serializers.Serializer[Any]):
    smooth_s = serializers.IntegerField(
        min_value=1, max_value=600, default=1, help_text="Width of a centred mean."
    )
    result = IdField(required=False, help_text="One of `results/`; by default the current one.")


class CurveSerializer(serializers.Serializer[Any]):
    video = serializers.CharField()
    result = serializers.IntegerField()
    method = serializers.CharField()
    simulated = serializers.BooleanField()


class EnsembleSerializer(CurveSerializer):
    notes = serializers.ListField(child=serializers.CharField())
    second = serializers.ListField(child=serializers.IntegerField())
    mean = curve_field("The mean score of the viewers at each second.")
    lower = curve_field("The lower edge of the 95% band.")
    upper = curve_field("The upper edge of the 95% band.")
    n = serializers.ListField(child=serializers.IntegerField())


class TraceSerializer(CurveSerializer):
    participant = serializers.CharField()
    channels = serializers.ListField(child=serializers.CharField())
    calibrated = serializers.BooleanField()
    starter = serializers.BooleanField(help_text="Scored by the starter model.")
    threshold = serializers.FloatField(help_text="The raw score that became 0.5.")
    second = serializers.ListField(child=serializers.IntegerField())
    score = curve_field("From 0 to 1; 0.5 is the viewer's threshold. Null where missing.")
    raw = curve_field("The score without baseline.")


class TraceRowSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField()
    participant = serializers.CharField()
    score = curve_field("From 0 to 1. Null where missing.")


class TracesSerializer(CurveSerializer):
    traces = TraceRowSerializer(many=True)


def curve_schema(serializer: type[CurveSerializer]) -> Any:
    responses = {(200, "application/json"): serializer, (200, "text/csv"): OpenApiTypes.STR}
    return extend_schema(parameters=[CurveQuery], responses=responses)


def requested_audience(video: Video, query: dict[str, Any]) -> Audience:
    asked = query.get("result")
    audience = audience_of(
        video, get_object_or_404(video.study.results, pk=asked) if asked else None
    )
    if audience is None:
        raise exceptions.NotFound(f"{video} has no curve yet. See its sessions and jobs.")
    return audience


def described(video: Video, audience: Audience) -> dict[str, Any]:
    result = audience.curves.result
    return {
        "video": video.name,
        "result": result.pk,
        "method": result.method,
        "simulated": video.study.simulated,
    }


def wants_csv(request: Request) -> bool:
    return request.accepted_renderer.format == "csv"


def file_name(video: Video, what: str) -> str:
    return f"{'SIMULATED ' if video.study.simulated else ''}{video.name} {what}"


class VideoCurves(ScopedViewSet):
    model = Video

    @curve_schema(EnsembleSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV, read_role=Role.DESIGNER)
    def ensemble(self, request: Request, pk: str) -> HttpResponseBase:
        """The audience's mean, with its 95% band and the number of viewers at each second."""
        from analysis.audience.tables import ENSEMBLE_COLUMNS, ensemble_rows

        video, query = self.get_object(), query_of(CurveQuery, request)
        audience, fewest = (
            requested_audience(video, query),
            fewest_viewers(request.user, video.study),
        )
        curve = audience.ensemble(fewest=fewest, smooth_s=query["smooth_s"])
        if wants_csv(request):
            rows = ensemble_rows(video.name, curve)
            return csv_response(ENSEMBLE_COLUMNS, rows, name=file_name(video, "ensemble.csv"))
        values = {name: json_values(getattr(curve, name)) for name in ("mean", "lower", "upper")}
        counts = {"second": list(range(len(curve.n))), "n": curve.n.tolist()}
        return Response(described(video, audience) | {"notes": audience.notes()} | counts | values)

    @curve_schema(TracesSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def traces(self, request: Request, pk: str) -> HttpResponseBase:
        """Every viewer's trace."""
        from analysis.audience.ensemble import smooth

        video, query = self.get_object(), query_of(CurveQuery, request)
        audience = requested_audience(video, query)
        scores = smooth(audience.array(), query["smooth_s"])
        codes = [trace.session.participant.code for trace in audience.traces]
        if wants_csv(request):
            return traces_csv(video, dict(zip(codes, scores, strict=True)), "traces.csv")
        traces = [
            {"session": trace.session_id, "participant": code, "score": json_values(score)}
            for trace, code, score in zip(audience.traces, codes, scores, strict=True)
        ]
        return Response(described(video, audience) | {"traces": traces})


def traces_csv(video: Video, scores: dict[str, Any], name: str) -> HttpResponseBase:
    from analysis.audience.tables import TRACE_COLUMNS, trace_rows

    rows = (row for code, score in scores.items() for row in trace_rows(video.name, code, score))
    return csv_response(TRACE_COLUMNS, rows, name=file_name(video, name))


class SessionCurves(ScopedViewSet):
    model = Session

    @curve_schema(TraceSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def trace(self, request: Request, pk: str) -> HttpResponseBase:
        """One viewer's score at each second of the video."""
        from analysis.audience.ensemble import smooth

        session, query = self.get_object(), query_of(CurveQuery, request)
        audience, code = requested_audience(session.video, query), session.participant.code
        trace = next((each for each in audience.traces if each.session_id == session.pk), None)
        if trace is None:
            raise exceptions.NotFound(f"{code} has no trace. {session.reason}".strip())
        score, raw = (
            smooth(audience.array(n)[trace.row], query["smooth_s"]) for n in ("score", "raw")
        )
        if wants_csv(request):
            return traces_csv(session.video, {code: score}, f"{code}.csv")
        facts = {n: getattr(trace, n) for n in ("channels", "calibrated", "starter", "threshold")}
        values = {
            "second": list(range(len(score))),
            "score": json_values(score),
            "raw": json_values(raw),
        }
        return Response(described(session.video, audience) | {"participant": code} | facts | values)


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
