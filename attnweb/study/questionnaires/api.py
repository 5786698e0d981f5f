from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.base.core.api import AnyFile, body_of
from attnweb.study.questionnaires import downloads, importing, serializers, services
from attnweb.study.questionnaires.models import Questionnaire, Submission
from attnweb.study.questionnaires.published import add_published
from attnweb.study.studies.scoped_api import ScopedViewSet

CSV = {(200, "text/csv"): OpenApiTypes.STR}


class QuestionnaireViewSet(ScopedViewSet, viewsets.ModelViewSet[Questionnaire]):
    """Questionnaires with their newest wording. Rewording one in use makes a new version."""

    model = Questionnaire
    serializer_class = serializers.QuestionnaireSerializer
    parser_classes = [parsers.JSONParser]
    parents = ("video",)

    def get_queryset(self) -> Any:
        rows = super().get_queryset()
        return rows if self.detail else rows.prefetch_related("versions__questions")

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.create_questionnaire(**serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        serializer.instance = services.update_questionnaire(
            serializer.instance, **serializer.validated_data
        )

    def perform_destroy(self, instance: Questionnaire) -> None:
        services.delete_questionnaire(instance)

    @extend_schema(responses=serializers.VersionSerializer(many=True))
    @action(detail=True, filter_backends=[])
    def versions(self, request: Request, pk: str) -> Response:
        """Every wording, oldest first."""
        page = self.paginate_queryset(self.get_object().versions.prefetch_related("questions"))
        return self.get_paginated_response(serializers.VersionSerializer(page, many=True).data)

    @extend_schema(
        request=serializers.TemplateStudySerializer,
        responses=serializers.QuestionnaireSerializer(many=True),
    )
    @action(detail=False, methods=["post"], pagination_class=None, filter_backends=[])
    def published(self, request: Request) -> Response:
        """Gives a study the published before-and-after questions, unless it has them."""
        context = self.get_serializer_context()
        body = serializers.TemplateStudySerializer(data=request.data, context=context)
        body.is_valid(raise_exception=True)
        return Response(self.get_serializer(add_published(**body.validated_data), many=True).data)

    @extend_schema(responses=CSV)
    @action(detail=True, content_negotiation_class=AnyFile)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The answers to all versions, one row for each."""
        return downloads.answers_csv(self.get_object())

    @extend_schema(responses=CSV)
    @action(detail=True, content_negotiation_class=AnyFile)
    def sheet(self, request: Request, pk: str) -> HttpResponse:
        """A blank sheet to fill and import."""
        return downloads.blank_sheet_csv(self.get_object())

    @extend_schema(
        request=serializers.AnswerSheetSerializer, responses=serializers.SheetOutcomeSerializer
    )
    @action(
        detail=True, methods=["post"], url_path="import", parser_classes=[parsers.MultiPartParser]
    )
    def import_sheet(self, request: Request, pk: str) -> Response:
        """Imports a filled sheet: all rows or none. Importing it again changes nothing."""
        questionnaire = self.get_object()
        body = body_of(serializers.AnswerSheetSerializer, request)
        outcome = importing.import_answers(questionnaire, **body)
        return Response(serializers.SheetOutcomeSerializer(outcome).data)


class AnswersViewSet(ScopedViewSet, viewsets.ModelViewSet[Submission]):
    """A participant's answers to one questionnaire for one video. PATCH replaces `answers`."""

    model = Submission
    serializer_class = serializers.SubmissionSerializer
    parser_classes = [parsers.JSONParser]
    parents = ("questionnaire", "participant", "video")

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("version__questions")

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.add_answers(**serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        answers = serializer.validated_data.get("answers", serializer.instance.answers)
        serializer.instance = services.correct_answers(serializer.instance, answers=answers)


def register(router: BaseRouter) -> None:
    router.register("questionnaires", QuestionnaireViewSet, basename="questionnaire")
    router.register("answers", AnswersViewSet, basename="answer")
