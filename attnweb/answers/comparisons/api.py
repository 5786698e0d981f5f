from typing import Any

from django.http import HttpResponseBase
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.audience import tables
from analysis.audience.comparison import Comparison
from analysis.audience.comparison_words import describe_comparison, headline
from attnweb.answers.comparisons import serializers as shapes
from attnweb.answers.comparisons import services
from attnweb.answers.comparisons.matches_api import VideoMatches
from attnweb.base.core.api import JSON_OR_CSV, csv_response
from attnweb.scoring.results import routes
from attnweb.scoring.results.selection import Selection
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.scoped_api import ScopedViewSet


def second_side(request: Request, first: Selection, query: dict[str, Any]) -> Selection:
    sides = {name: query[name] for name in ("other_video", "other_group") if name in query}
    return services.other_side(first, user=request.user, **sides)


def sides_of(
    request: Request, asked: Selection, query: dict[str, Any]
) -> tuple[Selection, Selection]:
    """The older video first. With no second side named, it is the video's other cut."""
    is_named = asked.chosen or "other_video" in query or query.get("other_group")
    if not is_named and (cut := services.other_cut(asked.video)):
        query = query | {"other_video": cut.pk}
    return services.in_order(asked, second_side(request, asked, query))


class VideoComparison(routes.AudienceViewSet):
    @routes.table_schema(shapes.ComparisonSerializer, shapes.ComparisonQuery)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def comparison(self, request: Request, pk: str) -> HttpResponseBase:
        """Two cuts or two groups: their curves, and the second minus the first.

        With no second side named, a video is compared with its other cut, new minus old. With
        `other_video`, that video is the second side, whichever is newer.
        """
        asked, query = self.selected(shapes.ComparisonQuery)
        ordered = sides_of(request, asked, query)
        is_reversed = "other_video" in query and ordered[0] is not asked
        first, second = ordered[::-1] if is_reversed else ordered
        how = {"smooth_s": query["smooth_s"], "lane": query["lane"]}
        found = services.compare_selections(first, second, **how)
        if routes.wants_csv(request):
            name = routes.file_name(asked.video, "comparison.csv")
            return csv_response(tables.DIFFERENCE_COLUMNS, tables.difference_rows(found), name=name)
        forwards = services.compare_selections(*ordered, **how) if is_reversed else found
        told = _told(found) | {"first_video": first.video.pk, "second_video": second.video.pk}
        told["headline"] = " ".join(headline(forwards))
        return Response(shapes.ComparisonSerializer(routes.described(asked) | told).data)


def _told(found: Comparison) -> dict[str, Any]:
    curves = {"first": found.first, "second": found.second, "difference": found.curve}
    return vars(found) | {
        "description": describe_comparison(found),
        "lane": found.kind.key if found.kind else "",
        "curves": {name: routes.band_json(curve) for name, curve in curves.items()},
    }


class StudyRanking(ScopedViewSet):
    model = Study
    read_role = Role.DESIGNER

    @routes.table_schema(shapes.RankingSerializer, None)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def ranking(self, request: Request, pk: str) -> HttpResponseBase:
        """The videos that have a curve, the most attentive first."""
        study = self.get_object()
        places = services.ranking_of(study, user=request.user)
        if routes.wants_csv(request):
            rows = tables.ranking_rows(place.ranked for place in places)
            name = routes.file_name(study, "ranking.csv")
            return csv_response(tables.RANKING_COLUMNS, rows, name=name)
        ranking = {"simulated": study.simulated, "videos": places}
        return Response(shapes.RankingSerializer(ranking).data)


def register(router: BaseRouter) -> None:
    router.register("videos", VideoComparison, basename="video-comparison")
    router.register("videos", VideoMatches, basename="video-matches")
    router.register("studies", StudyRanking, basename="study-ranking")
