"""Makes every path in `moved` importable, and costs nothing until one is used."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from analysis.moved import MODULES, NAMES


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


def present_path(path: str) -> str:
    """Where a module is today. The longest part of its path that has moved decides."""
    if path in MODULES:
        return MODULES[path]
    package, dot, name = path.rpartition(".")
    return present_path(package) + dot + name if dot else path


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in NAMES:
            spec = PathFinder.find_spec(name, path)
            if spec and isinstance(spec.loader, SourceFileLoader):
                spec.loader = _WithMovedNames(name, spec.loader.path)
            return spec or ModuleSpec(name, _Emptied())
        if (present := present_path(name)) == name or not (spec := find_spec(present)):
            return None
        is_package = spec.submodule_search_locations is not None
        return ModuleSpec(name, _OldPackage() if is_package else _Alias(), is_package=is_package)


class _Alias(Loader):
    """Both paths give one module, so that classes, models and state exist once."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(present_path(module.__name__))


class _OldPackage(Loader):
    """It stays empty, since its modules may have gone to different packages."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_submodule, module.__name__)


class _Emptied(Loader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_moved_name, module.__name__)


class _WithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _Emptied().exec_module(module)


def _submodule(package: str, name: str) -> ModuleType:
    if name.startswith("__") or not find_spec(f"{package}.{name}"):
        raise _lacking(package, name)
    return import_module(f"{package}.{name}")


def _moved_name(module: str, name: str) -> Any:
    if name not in NAMES[module]:
        raise _lacking(module, name)
    home, _, renamed = NAMES[module][name].partition(":")
    return getattr(import_module(home), renamed or name)


def _lacking(module: str, name: str) -> AttributeError:
    return AttributeError(f"module {module!r} has no attribute {name!r}")
