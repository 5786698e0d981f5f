"""What every API route about a video's audience needs."""

from typing import TYPE_CHECKING, Any

from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.request import Request

from analysis.audience.wording import marked
from attnweb.base.core.api import json_values, query_of
from attnweb.scoring.results.models import Trace
from attnweb.scoring.results.selection import Selection, select
from attnweb.scoring.results.serializers import SelectionQuery
from attnweb.study.studies import access
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedViewSet
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session

if TYPE_CHECKING:
    from analysis.audience.ensemble import Ensemble


class AudienceViewSet(ScopedViewSet):
    """Routes under `videos/{id}/` that designers may read, since they hold only averages."""

    model = Video
    read_role = write_role = Role.DESIGNER
    needs_score = False

    def selected(self, asks: Any = SelectionQuery) -> tuple[Selection, dict[str, Any]]:
        video, query = self.get_object(), query_of(asks, self.request)
        selection = requested_selection(self.request, video, query)
        if self.needs_score and not selection.audience.traces:
            raise exceptions.NotFound(f"{video} has no curve of scores. See its lanes.")
        return selection, query


class ViewerViewSet(ScopedViewSet):
    """Routes under `sessions/{id}/`, which are for researchers."""

    model = Session

    def traced(self, asks: Any) -> tuple[Selection, Trace, dict[str, Any]]:
        session, query = self.get_object(), query_of(asks, self.request)
        selection = requested_selection(self.request, session.video, query)
        if trace := selection.trace_of(session):
            return selection, trace, query
        raise exceptions.NotFound(f"{session.participant} has no trace. {session.reason}".strip())


def requested_selection(request: Request, video: Video, query: dict[str, Any]) -> Selection:
    result = None
    if "result" in query:
        # Two results can differ by one viewer, whom their difference would show.
        access.require(request.user, video, Role.RESEARCHER)
        result = get_object_or_404(video.study.results, pk=query["result"])
    selection = select(video, user=request.user, group=query.get("group", ""), result=result)
    if selection is None:
        raise exceptions.NotFound(f"{video} has no curve yet. See what its viewings need.")
    return selection


def table_schema(serializer: Any, query: Any = SelectionQuery) -> Any:
    responses = {(200, "application/json"): serializer, (200, "text/csv"): OpenApiTypes.STR}
    return extend_schema(parameters=[query] if query else [], responses=responses)


def file_schema(*content_types: str, query: Any = SelectionQuery) -> Any:
    responses = {(200, content_type): OpenApiTypes.BINARY for content_type in content_types}
    return extend_schema(parameters=[query] if query else [], responses=responses)


def described(selection: Selection) -> dict[str, Any]:
    result = selection.audience.curves.result
    return {
        "video": selection.video.name,
        "result": result.pk,
        "method": result.method,
        "simulated": selection.video.study.simulated,
    }


def band_json(curve: "Ensemble") -> dict[str, Any]:
    values = {name: json_values(getattr(curve, name)) for name in ("mean", "lower", "upper")}
    return {"second": list(range(len(curve.n))), "n": curve.n.tolist()} | values


def wants_csv(request: Request) -> bool:
    return request.accepted_renderer.format == "csv"


def file_name(row: Any, what: str) -> str:
    """`row` is a study or a video."""
    return marked(f"{row.name[:100]} {what}", simulated=access.study_of(row).simulated)
