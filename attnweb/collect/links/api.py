from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.errors import InputError
from attnweb.collect.links import services
from attnweb.collect.links.addresses import full_address
from attnweb.collect.links.models import Consent, Link, Protocol
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet


class Keeps(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.CreateModelMixin):
    """Rows that record what people were told or sent, and so are never deleted by themselves."""


class ConsentSerializer(ScopedSerializer):
    class Meta:
        model = Consent
        fields = ["id", "study", "version", "text", "created_at"]
        validators: list[Any] = []  # The service numbers the versions.


class ConsentViewSet(ScopedViewSet, Keeps):
    """Versions of a study's consent text. Participants are shown the latest."""

    model = Consent
    serializer_class = ConsentSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.set_consent(**serializer.validated_data)


class LinkSerializer(ScopedSerializer):
    fixed = ("study",)

    url = serializers.SerializerMethodField(help_text="The address to give to participants.")
    status = serializers.ChoiceField(Link.Status.choices, read_only=True)
    personal = serializers.BooleanField(
        write_only=True, required=False, help_text="For one new participant, and not for anyone."
    )
    code = serializers.CharField(
        write_only=True, required=False, max_length=64, help_text="For this participant."
    )

    class Meta:
        model = Link
        fields = [
            "id", "study", "url", "status", "participant", "personal", "code", "videos",
            "expires_at", "revoked_at", "created_at", "sensor", "strap", "probes",
        ]  # fmt: skip

    def get_url(self, link: Link) -> str:
        return full_address(self.context["request"], link.get_absolute_url())


class LinkViewSet(ScopedViewSet, Keeps, mixins.UpdateModelMixin):
    """Links that run a whole viewing in a participant's browser."""

    model = Link
    serializer_class = LinkSerializer
    parents = ("participant",)

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("videos")

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.create_link(**serializer.validated_data)

    def perform_update(self, serializer: Any) -> None:
        if serializer.validated_data.keys() & {"personal", "code"}:
            raise InputError("Whom a link is for cannot be changed. Revoke it and make another.")
        services.update_link(serializer.instance, **serializer.validated_data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        """Closes the link and the viewings that it opened. Their data stays."""
        services.revoke_link(self.get_object())
        return self.retrieve(request)


class ProtocolSerializer(ScopedSerializer):
    class Meta:
        model = Protocol
        fields = ["study", "calibration_s", "dull_clip", "engaging_clip", "replay"]
        read_only_fields = ["study"]


class ProtocolViewSet(ScopedViewSet, mixins.RetrieveModelMixin, mixins.UpdateModelMixin):
    """A study's calibration clips and replay, under the study's id."""

    model = Protocol
    serializer_class = ProtocolSerializer
    lookup_url_kwarg = "study"

    def get_object(self) -> Protocol:
        study = access.fetch(self.request, Study, self.kwargs["study"], Role.RESEARCHER)
        return services.protocol_of(study)

    def perform_update(self, serializer: Any) -> None:
        study = serializer.instance.study
        serializer.instance = services.update_protocol(study, **serializer.validated_data)


def register(router: BaseRouter) -> None:
    router.register("consents", ConsentViewSet, basename="consent")
    router.register("links", LinkViewSet, basename="link")
    router.register("protocols", ProtocolViewSet, basename="protocol")
