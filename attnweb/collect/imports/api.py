from typing import Any

from rest_framework import mixins, serializers, viewsets
from rest_framework.routers import BaseRouter

from attnweb.collect.imports import services
from attnweb.collect.imports.models import Import
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.uploads.requests import FileFields, api_files


class ImportSerializer(ScopedSerializer, FileFields):
    problems = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Import
        fields = ["id", "study", "name", "finished", "problems", "created_at", "file", "upload"]


class ImportViewSet(ScopedViewSet, mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Import]):
    """Loads the zip of a study folder into a study."""

    model = Import
    serializer_class = ImportSerializer

    def perform_create(self, serializer: Any) -> None:
        study = serializer.validated_data["study"]
        with api_files(serializer, study) as files:
            serializer.instance = services.queue_import(study, files=files)


def register(router: BaseRouter) -> None:
    router.register("imports", ImportViewSet, basename="import")
