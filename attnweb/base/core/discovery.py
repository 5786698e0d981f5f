"""Finds the module of a given name in every app that has one."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.conf import settings


@cache
def modules_named(name: str) -> list[ModuleType]:
    paths = [f"{app}.{name}" for app in settings.PROJECT_APPS]
    return [import_module(path) for path in paths if find_spec(path)]
