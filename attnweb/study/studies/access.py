"""Who may see what. An outsider gets 404, and a member whose role is too low gets 403."""

from functools import reduce
from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.shortcuts import get_object_or_404

from attnweb.study.studies.models import Membership, Role, Study

M = TypeVar("M", bound=Model)


def at_least(role: str) -> list[str]:
    return Role.values[Role.values.index(role) :]


def visible(model: type[M], user: Any, role: str = Role.DESIGNER) -> QuerySet[M]:
    """The rows of `model` in the studies where `user` has at least `role`."""
    studies = Membership.objects.filter(user_id=user.pk, role__in=at_least(role)).values("study")
    return model._default_manager.filter(**{f"{cast(Any, model).STUDY_PATH}__in": studies})


def study_of(row: Any) -> Study:
    return row if isinstance(row, Study) else reduce(getattr, row.STUDY_PATH.split("__"), row)


def role_in(user: Any, study: Study) -> str | None:
    return study.memberships.filter(user_id=user.pk).values_list("role", flat=True).first()


def has_role(user: Any, study: Study, role: str) -> bool:
    return role_in(user, study) in at_least(role)


def require(user: Any, row: Model, role: str) -> None:
    if not has_role(user, study_of(row), role):
        raise PermissionDenied(f"Only a study's {' or '.join(at_least(role))} may do this.")


def admit(request: Any, row: Model, role: str) -> None:
    """Requires the role, and tells the audit log which study this request is about."""
    require(request.user, row, role)
    getattr(request, "_request", request).study_id = study_of(row).pk


def fetch(request: Any, model: type[M], pk: Any, role: str = Role.DESIGNER) -> M:
    row = get_object_or_404(visible(model, request.user), pk=pk)
    admit(request, row, role)
    return row
