"""Rows as JSON lines. It takes the models as given, so they can be those of an older release."""

import base64
import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.apps.registry import Apps
from django.db import models

# Django fills these in by itself, and sign-ins end with a restore.
REBUILT_APPS = {"auth", "contenttypes", "sessions"}


def stored_models(apps: Apps) -> dict[str, Any]:
    found = apps.get_models(include_auto_created=True)
    return {each._meta.db_table: each for each in found if each._meta.app_label not in REBUILT_APPS}


def rows_of(model: Any) -> Iterator[dict[str, Any]]:
    return model._base_manager.order_by("pk").values().iterator()


def files_of(model: Any) -> set[str]:
    fields = [field.name for field in model._meta.fields if isinstance(field, models.FileField)]
    names = (model._base_manager.values_list(field, flat=True) for field in fields)
    return {name for column in names for name in column if name}


def encode(row: dict[str, Any]) -> bytes:
    return json.dumps(row, default=_as_text).encode() + b"\n"


def _as_text(value: Any) -> str:
    # Django's own JSON encoder would drop a time's microseconds.
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def insert(model: Any, lines: Iterable[bytes]) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for line in lines:
        values = {name: fields[name].to_python(value) for name, value in json.loads(line).items()}
        model(**values).save_base(raw=True, force_insert=True)  # `raw` keeps `auto_now` away.
