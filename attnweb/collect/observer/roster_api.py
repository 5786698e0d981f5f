from dataclasses import asdict
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.audience.wording import marked
from attnweb.base.core.api import JSON_OR_CSV, csv_response, query_of
from attnweb.collect.links.services import protocol_of
from attnweb.collect.live.progress import tally
from attnweb.collect.observer import roster
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet


class ProgressQuery(serializers.Serializer[Any]):
    show = serializers.ChoiceField(list(roster.FILTERS), default="all")
    search = serializers.CharField(
        default="", allow_blank=True, help_text="A part of a code or of a `recruiter_id`."
    )


class StandingSerializer(serializers.Serializer[Any]):
    video = serializers.IntegerField(source="video.pk")
    visit = serializers.IntegerField(source="visit.pk", allow_null=True)
    session = serializers.IntegerField(source="session.pk", allow_null=True)
    finished = serializers.BooleanField()
    usable = serializers.BooleanField()
    scored = serializers.BooleanField()
    where = serializers.CharField()
    wore = serializers.CharField(allow_blank=True)
    why_not_usable = serializers.CharField(source="why_not", allow_blank=True)
    timing_doubts = serializers.ListField(source="doubts", child=serializers.CharField())


class ViewerProgressSerializer(serializers.Serializer[Any]):
    participant = serializers.IntegerField(source="participant.pk")
    code = serializers.CharField(source="participant.code")
    recruiter_id = serializers.CharField(allow_blank=True)
    finished = serializers.BooleanField()
    usable = serializers.BooleanField()
    viewings = StandingSerializer(many=True)


class ProgressSerializer(serializers.Serializer[Any]):
    target = serializers.IntegerField(help_text="For each video. The counts are for all.")
    invited = serializers.IntegerField(help_text="Everyone on the list, however they came.")
    started = serializers.IntegerField()
    finished = serializers.IntegerField()
    usable = serializers.IntegerField(help_text="Those whom the results count.")
    scored = serializers.IntegerField(help_text="The usable ones who have a score.")
    viewers = ViewerProgressSerializer(many=True)


class StudyProgress(ScopedViewSet):
    model = Study

    @extend_schema(
        parameters=[ProgressQuery],
        responses={
            (200, "application/json"): ProgressSerializer,
            (200, "text/csv"): OpenApiTypes.STR,
        },
    )
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def progress(self, request: Request, pk: str) -> HttpResponseBase:
        """Who was invited, started, finished and is usable. Filters leave the counts alone."""
        study = self.get_object()
        viewers = roster.matching(roster.viewers_of(study), **query_of(ProgressQuery, request))
        if request.accepted_renderer.format == "csv":
            name = marked(f"{study} viewers.csv", simulated=study.simulated)
            return csv_response(roster.COLUMNS, roster.table_of(viewers), name=name)
        counts = asdict(tally(study)) | {"target": protocol_of(study).target_viewers}
        return Response(ProgressSerializer(counts | {"viewers": viewers}).data)
