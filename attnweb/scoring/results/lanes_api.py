from typing import Any

from django.http import HttpResponseBase
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.audience.lane_kinds import KINDS
from analysis.audience.lanes import LANE_COLUMNS, SERIES_COLUMNS, Lane, lane_rows, series_rows
from attnweb.base.core.api import JSON_OR_CSV, AnyFile, csv_response, query_of
from attnweb.scoring.results import routes
from attnweb.scoring.results.lanes import audience_lanes, series_of, session_lanes
from attnweb.scoring.results.selection import Selection
from attnweb.scoring.results.serializers import (
    BandSerializer,
    CurveQuery,
    DescribedSerializer,
    TraceQuery,
)
from attnweb.study.studies.models import Role


class LaneLineSerializer(BandSerializer):
    name = serializers.CharField()


class LaneSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(
        help_text=f"One of states, signals, agreement, {', '.join(KINDS)} and retention."
    )
    title = serializers.CharField()
    style = serializers.CharField(  # type: ignore[assignment]
        help_text="shares (lines add up to 1), scores (0 to 1) or change (around 0)."
    )
    unit = serializers.CharField(allow_blank=True, help_text="With %, a value of 1 is 100%.")
    help = serializers.CharField()
    never = serializers.CharField(allow_blank=True, help_text="Set if nothing happened in it.")
    lines = LaneLineSerializer(many=True)


class LanesSerializer(DescribedSerializer):
    lanes = LaneSerializer(many=True)


class VideoLanes(routes.AudienceViewSet):
    @routes.table_schema(LanesSerializer, CurveQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def lanes(self, request: Request, pk: str) -> HttpResponseBase:
        """Each kind of evidence beside the score, averaged over the viewers who have it."""
        selection, query = self.selected(CurveQuery)
        lanes = audience_lanes(selection, smooth_s=query["smooth_s"])
        return _answer(request, selection, lanes, "lanes.csv")

    @routes.file_schema("text/csv")
    @action(detail=True, content_negotiation_class=AnyFile, read_role=Role.RESEARCHER)
    def series(self, request: Request, pk: str) -> HttpResponseBase:
        """What the lanes average: each viewer's own values."""
        selection, _ = self.selected()
        codes = [session.participant.code for session in selection.viewers]
        rows = series_rows(selection.video.name, codes, series_of(selection))
        name = routes.file_name(selection.video, "series.csv")
        return csv_response(SERIES_COLUMNS, rows, name=name)


class SessionLanes(routes.ViewerViewSet):
    @routes.table_schema(LanesSerializer, TraceQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def lanes(self, request: Request, pk: str) -> HttpResponseBase:
        """The video's lanes for this viewer alone."""
        session, query = self.get_object(), query_of(TraceQuery, request)
        selection = routes.requested_selection(request, session.video, query)
        if session not in selection.viewers:
            raise NotFound(f"{session.participant} is in no lane. {session.reason}".strip())
        lanes = session_lanes(selection, session, smooth_s=query["smooth_s"])
        return _answer(request, selection, lanes, f"{session.participant.code} lanes.csv")


def _answer(
    request: Request, selection: Selection, lanes: list[Lane], name: str
) -> HttpResponseBase:
    if routes.wants_csv(request):
        rows = lane_rows(selection.name, lanes)
        return csv_response(LANE_COLUMNS, rows, name=routes.file_name(selection.video, name))
    return Response(routes.described(selection) | {"lanes": [_plain(lane) for lane in lanes]})


def _plain(lane: Lane) -> dict[str, Any]:
    lines = [{"name": name} | routes.band_json(line) for name, line in lane.lines.items()]
    return vars(lane) | {"lines": lines}


def register(router: BaseRouter) -> None:
    router.register("videos", VideoLanes, basename="video-lanes")
    router.register("sessions", SessionLanes, basename="session-lanes")
