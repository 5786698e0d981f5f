from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.audience.wording import marked
from attnweb.base.core.api import AnyFile, download
from attnweb.research.bench.serializers import ChoiceSerializer
from attnweb.scoring.frozen import services
from attnweb.scoring.frozen.models import SavedModel
from attnweb.scoring.results.routes import file_schema
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import MemberRelation, ScopedViewSet
from attnweb.study.uploads.requests import FileFields, api_files


class FrozenModelSerializer(FileFields, ChoiceSerializer):
    status = serializers.ChoiceField(SavedModel.Status.choices, read_only=True)
    error = serializers.CharField(read_only=True)
    in_use = serializers.BooleanField(read_only=True, help_text="It scores its study now.")
    about = serializers.DictField(read_only=True, help_text="Its settings, classes and channels.")

    class Meta:
        model = SavedModel
        fields = [
            "id", "study", "name", "method", "changes", "channels", "file", "upload", "source",
            "status", "error", "job", "in_use", "simulated", "about", "created_at",
        ]  # fmt: skip


class ModelTargetSerializer(serializers.Serializer[Any]):
    study = MemberRelation(
        queryset=Study.objects.all(), required=False, help_text="By default the model's own study."
    )


class FrozenModelViewSet(
    ScopedViewSet,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.ReadOnlyModelViewSet[SavedModel],
):
    """Trained models. Creating one adds the file that you send, or else trains on the study."""

    model = SavedModel
    serializer_class = FrozenModelSerializer

    def get_queryset(self) -> Any:
        return super().get_queryset().select_related("study", "job")

    def perform_create(self, serializer: Any) -> None:
        fields = serializer.validated_data
        with api_files(serializer, fields["study"]) as files:
            if files:
                named = {"study": fields["study"], "name": fields.get("name", "")}
                serializer.instance = services.upload_model(files=files, **named)
            else:
                serializer.instance = services.request_freeze(**fields)

    def perform_destroy(self, instance: SavedModel) -> None:
        services.delete_model(instance)

    @file_schema("application/octet-stream", query=None)
    @action(detail=True, content_negotiation_class=AnyFile)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The model as JSON, which holds numbers and names and can run no code."""
        saved = self.get_object()
        name = marked(f"{saved.name}.json", simulated=saved.simulated)
        return download(services.file_of(saved), name=name, content_type="application/octet-stream")

    @extend_schema(request=ModelTargetSerializer)
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, pk: str) -> Response:
        """Scores a study with the model, and answers with that study's own copy of it."""
        saved = self.get_object()
        sent = ModelTargetSerializer(data=request.data, context=self.get_serializer_context())
        sent.is_valid(raise_exception=True)
        copy = services.apply_model(saved, study=sent.validated_data.get("study", saved.study))
        return Response(self.get_serializer(copy).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: str) -> Response:
        """Lets its study train itself again, with the settings that it had before."""
        services.stop_using(self.get_object())
        return self.retrieve(request)


def register(router: BaseRouter) -> None:
    router.register("frozen-models", FrozenModelViewSet, basename="frozen-model")
