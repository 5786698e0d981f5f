from rest_framework import mixins
from rest_framework.routers import BaseRouter

from attnweb.study.audit.models import Entry
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedSerializer, ScopedViewSet


class AuditEntrySerializer(ScopedSerializer):
    class Meta:
        model = Entry
        fields = read_only_fields = ["id", "study", "user", "action", "detail", "created_at"]


class AuditViewSet(ScopedViewSet, mixins.ListModelMixin):
    """Exports, deletions and role changes in the studies that you own, newest first."""

    model = Entry
    serializer_class = AuditEntrySerializer
    read_role = Role.OWNER


def register(router: BaseRouter) -> None:
    router.register("audit", AuditViewSet, basename="audit")
