from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.routers import BaseRouter

from attnweb.base.accounts.services import user_of
from attnweb.base.core.api import query_of
from attnweb.study.studies import access, services
from attnweb.study.studies.models import Participant, Role, Study
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet


class StudySerializer(ScopedSerializer):
    method_settings = serializers.DictField(read_only=True)

    class Meta:
        model = Study
        fields = [
            "id", "name", "description", "simulated", "method", "method_settings", "channels",
            "time_zone", "min_viewers", "created_at",
        ]  # fmt: skip


class StudyViewSet(ScopedViewSet, viewsets.ModelViewSet[Study]):
    """The studies that you are a member of. Changing `method` or `channels` queues an analysis."""

    model = Study
    serializer_class = StudySerializer
    read_role = Role.DESIGNER

    def perform_create(self, serializer: Any) -> None:
        owner = user_of(self.request)
        serializer.instance = services.create_study(owner=owner, **serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        if "min_viewers" in serializer.validated_data:
            access.require(self.request.user, serializer.instance, Role.OWNER)
        serializer.instance = services.update_study(
            serializer.instance, **serializer.validated_data
        )

    def perform_destroy(self, instance: Study) -> None:
        access.require(self.request.user, instance, Role.OWNER)
        services.delete_study(instance)


class ParticipantSerializer(ScopedSerializer):
    fixed = ("study",)
    attributes = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False
    )

    class Meta:
        model = Participant
        fields = ["id", "study", "code", "attributes"]

    def validate_attributes(self, value: dict[str, str]) -> dict[str, str]:
        return {serializers.CharField().run_validation(name): value[name] for name in value}


class DeletionSerializer(serializers.Serializer[Any]):
    withdrew = serializers.BooleanField(
        default=False, help_text="The person asked for it, so their code is refused from now on."
    )


@extend_schema_view(destroy=extend_schema(parameters=[DeletionSerializer]))
class ParticipantViewSet(ScopedViewSet, viewsets.ModelViewSet[Participant]):
    """Participants, by code. Deleting one deletes their data and recomputes the results."""

    model = Participant
    serializer_class = ParticipantSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.add_participant(**serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        services.update_participant(serializer.instance, **serializer.validated_data)

    def perform_destroy(self, instance: Participant) -> None:
        services.delete_participant(instance, **query_of(DeletionSerializer, self.request))


def register(router: BaseRouter) -> None:
    router.register("studies", StudyViewSet, basename="study")
    router.register("participants", ParticipantViewSet, basename="participant")
