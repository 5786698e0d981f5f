from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import JSON_OR_CSV, body_of, csv_response
from attnweb.collect.speller import services
from attnweb.collect.speller.models import SpellerCheck, SpellerSetting
from attnweb.scoring.results.routes import wants_csv
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import ScopedViewSet


class SpellerSettingSerializer(serializers.ModelSerializer[SpellerSetting]):
    class Meta:
        model = SpellerSetting
        fields = ["enabled", "rounds"]


class SpellerCheckSerializer(serializers.ModelSerializer[SpellerCheck]):
    participant = serializers.CharField(source="visit.participant.code")
    video = serializers.CharField(source="visit.video.name")
    simulated = serializers.BooleanField(source="visit.video.study.simulated")

    class Meta:
        model = SpellerCheck
        fields = ["participant", "video", *services.RESULT, "n_flashes", "n_kept", "simulated"]


class StudySpeller(ScopedViewSet):
    model = Study
    serializer_class = SpellerSettingSerializer

    @action(detail=True)
    def speller(self, request: Request, pk: str) -> Response:
        """Whether participants are offered the P300 speller, and for how long."""
        return Response(SpellerSettingSerializer(services.setting_of(self.get_object())).data)

    @speller.mapping.patch
    def change_speller(self, request: Request, pk: str) -> Response:
        """Switches the speller on or off, or changes its length."""
        study = self.get_object()
        setting = services.save_setting(study=study, **body_of(SpellerSettingSerializer, request))
        return Response(SpellerSettingSerializer(setting).data)

    @extend_schema(
        responses={
            (200, "application/json"): SpellerCheckSerializer(many=True),
            (200, "text/csv"): OpenApiTypes.STR,
        }
    )
    @action(
        detail=True,
        url_path="speller-checks",
        renderer_classes=JSON_OR_CSV,
        pagination_class=None,
        filter_backends=[],
    )
    def speller_checks(self, request: Request, pk: str) -> HttpResponseBase:
        """Each participant's result."""
        rows: Any = SpellerCheckSerializer(services.checks_of(self.get_object()), many=True).data
        if wants_csv(request):
            cells = (list(row.values()) for row in rows)
            return csv_response(SpellerCheckSerializer.Meta.fields, cells, name="speller.csv")
        return Response(rows)


def register(router: BaseRouter) -> None:
    router.register("studies", StudySpeller, basename="study-speller")
