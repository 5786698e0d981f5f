from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.errors import InputError
from attnweb.base.core.api import AnyFile, download
from attnweb.collect.links import consents, services
from attnweb.collect.links.handout import Handout
from attnweb.collect.links.models import Consent, Link, Protocol
from attnweb.collect.links.serializers import (
    ConsentSerializer,
    InvitationTextSerializer,
    LinkSerializer,
    ProtocolSerializer,
)
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.scoped_api import ScopedViewSet


class Keeps(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.CreateModelMixin):
    """Rows that record what people were told or sent, and so are never deleted by themselves."""


class ConsentViewSet(ScopedViewSet, Keeps):
    """Versions of a study's consent. Viewers see the latest. Details left out are carried over."""

    model = Consent
    serializer_class = ConsentSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = consents.set_consent(**serializer.validated_data)


class LinkViewSet(ScopedViewSet, Keeps, mixins.UpdateModelMixin):
    """Links that run a whole viewing in a viewer's browser."""

    model = Link
    serializer_class = LinkSerializer
    parents = ("participant",)

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("videos")

    def perform_create(self, serializer: Any) -> None:
        # A form-encoded request gets each flag as false without having sent it.
        sent = serializer.initial_data
        fields = {name: value for name, value in serializer.validated_data.items() if name in sent}
        if fields.keys() & set(services.NEWER_FIELDS):
            consents.require_details(fields["study"])
        serializer.instance = services.create_link(**fields)

    def perform_update(self, serializer: Any) -> None:
        if serializer.validated_data.keys() & {"personal", "code"}:
            raise InputError("Whom a link is for cannot be changed. Revoke it and make another.")
        link, fields = serializer.instance, serializer.validated_data
        if any(
            fields.get(name, "") not in ("", getattr(link, name)) for name in services.RECRUITING
        ):
            consents.require_details(link.study)
        services.update_link(link, **fields)

    @extend_schema(responses=InvitationTextSerializer)
    @action(detail=True)
    def invitation(self, request: Request, pk: str) -> Response:
        """A text to send: who invites, how long it takes, what is needed, and the address."""
        return Response({"text": Handout.of(request, self.get_object()).invitation()})

    @extend_schema(responses={(200, "image/png"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyFile)
    def qr(self, request: Request, pk: str) -> HttpResponse:
        """The address as a QR code."""
        picture = Handout.of(request, self.get_object()).qr_png()
        return download(picture, name="invitation-qr.png", content_type="image/png")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        """Closes the link and the viewings that it opened. Their data stays."""
        services.revoke_link(self.get_object())
        return self.retrieve(request)


class ProtocolViewSet(ScopedViewSet, mixins.RetrieveModelMixin, mixins.UpdateModelMixin):
    """What a study's new links collect, its target and its calibration, under the study's id."""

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
