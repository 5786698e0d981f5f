"""Bases that keep an API route inside the caller's studies."""

from typing import Any, ClassVar

from django.db import models
from drf_spectacular.utils import OpenApiParameter
from rest_framework import filters, permissions, serializers, viewsets
from rest_framework.request import Request

from attnweb.base.core.api import FiniteFloat
from attnweb.study.studies import access
from attnweb.study.studies.models import Role


class IdField(serializers.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=1, max_value=2**63 - 1, **kwargs)


class MemberRelation(serializers.PrimaryKeyRelatedField[Any]):
    """A reference to a row that the caller can see, in a study that they may change."""

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return access.visible(rows.model, self.context["request"].user)

    def to_internal_value(self, data: Any) -> Any:
        row = super().to_internal_value(IdField().run_validation(data))
        access.require(self.context["request"].user, row, self.context["view"].needed_role())
        return row


class ScopedSerializer(serializers.ModelSerializer[Any]):
    """`fixed` names the fields that can be set once and not changed, such as a row's parent."""

    fixed: ClassVar[tuple[str, ...]] = ()
    serializer_related_field = MemberRelation
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: FiniteFloat,
    }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in self.fixed:
            if self.instance and name in attrs and attrs[name] != getattr(self.instance, name):
                raise serializers.ValidationError({name: "This cannot be changed."})
        return attrs


class ParentFilter(filters.BaseFilterBackend):
    """`?study=3`, and whatever other ids the view names in `parents`."""

    def lookups(self, view: Any) -> dict[str, str]:
        return {"study": view.model.STUDY_PATH} | {name: name for name in view.parents}

    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        for name, lookup in self.lookups(view).items():
            if view.action == "list" and name in request.query_params:
                queryset = queryset.filter(
                    **{lookup: IdField().run_validation(request.query_params[name])}
                )
        return queryset

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            {"name": name, "in": OpenApiParameter.QUERY, "schema": {"type": "integer"}}
            for name in self.lookups(view)
        ]


class ScopedViewSet(viewsets.GenericViewSet[Any]):
    """Add DRF's mixins to choose the actions. An `@action` can override either role."""

    model: ClassVar[type[models.Model]]
    parents: ClassVar[tuple[str, ...]] = ()
    read_role: str = Role.RESEARCHER
    write_role: str = Role.RESEARCHER
    filter_backends = [ParentFilter]
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]
    lookup_value_regex = r"[0-9]{1,18}"
    metadata_class = None

    def needed_role(self) -> str:
        reading = self.request.method in permissions.SAFE_METHODS
        return self.read_role if reading else self.write_role

    def get_queryset(self) -> models.QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        # One row is looked up among all that members can see, to tell 403 from 404.
        role = Role.DESIGNER if self.detail else self.read_role
        return access.visible(self.model, self.request.user, role)

    def check_object_permissions(self, request: Request, obj: Any) -> None:
        access.admit(request, obj, self.needed_role())
