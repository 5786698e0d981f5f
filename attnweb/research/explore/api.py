from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import JSON_OR_CSV, csv_response
from attnweb.research.explore import serializers as shapes
from attnweb.research.explore import services
from attnweb.research.explore.models import Exploration
from attnweb.scoring.results import routes
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet

Table = tuple[Sequence[str], Iterable[Sequence[object]]]
queues = extend_schema(request=None, responses={(202, "application/json"): shapes.QueuedSerializer})


class StudyExplorations(ScopedViewSet):
    model = Study

    @routes.table_schema(shapes.FeatureRankingSerializer, None)
    @action(detail=True, url_path="feature-ranking", renderer_classes=JSON_OR_CSV)
    def ranking(self, request: Request, pk: str) -> HttpResponseBase:
        """The best EEG wavelet features by band, and accuracy with and without gamma."""
        return self._show(Exploration.Kind.RANKING, shapes.FeatureRankingSerializer, _ranking_table)

    @queues
    @ranking.mapping.post
    def rank(self, request: Request, pk: str) -> Response:
        """Queues the ranking."""
        return self._queue(Exploration.Kind.RANKING)

    @routes.table_schema(shapes.LabelMapSerializer, None)
    @action(detail=True, url_path="label-map", renderer_classes=JSON_OR_CSV)
    def map(self, request: Request, pk: str) -> HttpResponseBase:
        """The self-organising map, which shows whether the labels can be told apart."""
        return self._show(Exploration.Kind.MAP, shapes.LabelMapSerializer, _map_table)

    @queues
    @map.mapping.post
    def draw_map(self, request: Request, pk: str) -> Response:
        """Queues the map."""
        return self._queue(Exploration.Kind.MAP)

    def _queue(self, kind: str) -> Response:
        job = services.request_exploration(study=self.get_object(), kind=kind)
        return Response({"job": job.pk}, 202)

    def _show(self, kind: str, shape: Any, table: Callable[[Any], Table]) -> HttpResponseBase:
        study = self.get_object()
        if not (found := services.found_in(study, kind)):
            raise exceptions.NotFound(f"{study} has no {kind} yet. POST here to make one.")
        if routes.wants_csv(self.request):
            return csv_response(*table(found), name=routes.file_name(study, f"{kind}.csv"))
        return Response(shape(found).data)


def _ranking_table(found: dict[str, Any]) -> Table:
    named = ("channel", "band", "feature", "appearances")
    rows = (
        (rank, *(each[name] for name in named), *each["mean_ranks"])
        for rank, each in enumerate(found["features"], 1)
    )
    return ("rank", *named, "gini_rank", "information_gain_rank", "davies_bouldin_rank"), rows


def _map_table(found: dict[str, Any]) -> Table:
    rows = (
        (label, row, column, count)
        for label, grid in zip(found["classes"], found["hits"], strict=True)
        for row, counts in enumerate(grid)
        for column, count in enumerate(counts)
    )
    return ("label", "row", "column", "hits"), rows


def register(router: BaseRouter) -> None:
    router.register("studies", StudyExplorations, basename="study-explore")
