from typing import Any

from rest_framework import mixins, serializers, viewsets
from rest_framework.routers import BaseRouter

from attnweb.base.accounts.services import user_of
from attnweb.base.accounts.signing_in import site_url
from attnweb.study.studies.models import Membership, Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet
from attnweb.study.teams import services
from attnweb.study.teams.models import Invitation


class MemberSerializer(ScopedSerializer):
    user = serializers.CharField(read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "study", "user", "role"]
        read_only_fields = ["study"]


class MemberViewSet(
    ScopedViewSet,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.ReadOnlyModelViewSet[Membership],
):
    """A study's team. People join through `invitations/`."""

    model = Membership
    serializer_class = MemberSerializer
    read_role, write_role = Role.DESIGNER, Role.OWNER

    def perform_update(self, serializer: Any) -> None:
        role = serializer.validated_data.get("role", serializer.instance.role)
        services.change_role(serializer.instance, role=role, by=user_of(self.request))

    def perform_destroy(self, instance: Membership) -> None:
        services.remove(instance, by=user_of(self.request))


class InvitationSerializer(ScopedSerializer):
    link = serializers.CharField(read_only=True, default=None, allow_null=True, help_text="Once.")

    class Meta:
        model = Invitation
        fields = ["id", "study", "role", "email", "expires_at", "link"]


class InvitationViewSet(
    ScopedViewSet,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.ReadOnlyModelViewSet[Invitation],
):
    """Links that add one person to a study. Only the answer that creates one shows the link."""

    model = Invitation
    serializer_class = InvitationSerializer
    read_role = write_role = Role.OWNER

    def perform_create(self, serializer: Any) -> None:
        by, url = user_of(self.request), site_url(self.request)
        invited = services.invite(by=by, site_url=url, **serializer.validated_data)
        serializer.instance = invited.invitation
        serializer.instance.link = invited.link

    def perform_destroy(self, instance: Invitation) -> None:
        services.revoke(instance, by=user_of(self.request))


def register(router: BaseRouter) -> None:
    router.register("members", MemberViewSet, basename="member")
    router.register("invitations", InvitationViewSet, basename="invitation")
