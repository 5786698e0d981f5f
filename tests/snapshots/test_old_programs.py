"""A program written against an earlier release still finds every name, with its arguments."""

import ast
import gzip
import inspect
import json
import subprocess
import sys
from functools import reduce
from importlib import import_module

import pytest

from analysis import moved
from analysis.old_paths import present_path
from tests.shared_data import ROOT
from tests.snapshots.names import FOLDER
from tests.support.site import Site

# It names each old path before anything has loaded the present one.
OLD_PROGRAM = """
import analysis.events.beats, analysis.live.chunk
from analysis import simulation
from analysis.recordings.quality import assess
import django
django.setup()
import attnweb.lanes.services, attnweb.results.models
from attnweb.results import api, scheduling, views
from attnweb.frozen import scoring, urls
from attnweb.core.middleware import content_security_policy
from django.apps import apps
print(
    attnweb.results.models.Result is apps.get_model("results.Result"),
    simulation.__name__, assess.__module__, analysis.events.beats.__name__,
    attnweb.lanes.services.__name__, views.__name__, urls.app_name, api.SessionStory.__name__,
)
"""


def breaks(interface):
    for path, names in interface.items():
        module = import_module(path)
        for name, arguments in names.items():
            try:
                found = reduce(getattr, name.split("."), module)
                if arguments and (inspect.isfunction(found) or inspect.ismethod(found)):
                    _check_calls(found, **arguments)
            except (AttributeError, TypeError) as error:
                yield f"{path}.{name}: {error}"


def _check_calls(function, positional, keywords, required):
    signature = inspect.signature(function)
    own = [name for name in signature.parameters if name == "self"]
    needed = [name for name in positional if name in required]
    signature.bind(*own, *needed, **{name: name for name in keywords if name in required})
    bound = signature.bind(*own, *positional, **{name: name for name in keywords})
    if any(bound.arguments.get(name) != name for name in positional):
        raise TypeError("its arguments have other names or places")


@pytest.mark.parametrize("file", sorted(FOLDER.iterdir()), ids=lambda file: file.name)
def test_every_released_name_is_at_its_old_path(file):
    interface = json.loads(gzip.decompress(file.read_bytes()))

    assert len(interface) > 500
    assert list(breaks(interface)) == []


@pytest.mark.parametrize(
    ("name", "positional", "found"),
    [
        ("gone", [], "no attribute 'gone'"),
        ("auc", ["positives", "negatives"], "other names or places"),
        ("auc", ["negatives"], "missing a required argument"),
    ],
)
def test_a_break_is_noticed(name, positional, found):
    arguments = {"positional": positional, "keywords": [], "required": positional}

    (said,) = breaks({"analysis.evaluation.metrics": {name: arguments}})

    assert found in said


def test_an_old_path_gives_the_very_same_module_or_name():
    for old, present in moved.MODULES.items():
        if not hasattr(import_module(old), "__path__"):
            assert import_module(old) is import_module(present)
    for module, names in moved.NAMES.items():
        for name, home in names.items():
            path, _, renamed = home.partition(":")
            found = getattr(import_module(module), name)
            assert found is getattr(import_module(path), renamed or name)


def test_the_projects_own_code_uses_no_old_path():
    """import-linter cannot follow one, so it could hide an import that runs upwards."""
    imported = {
        f"{node.module}.{each.name}" if isinstance(node, ast.ImportFrom) else each.name
        for folder in ("analysis", "attnweb")
        for file in (ROOT / folder).rglob("*.py")
        if file.parent.name != "migrations"
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for each in node.names
    }
    left = {f"{module}.{name}" for module, names in moved.NAMES.items() for name in names}

    assert "analysis.statistics.auc" in imported
    assert [path for path in imported if path in left or present_path(path) != path] == []


@pytest.mark.parametrize("path", ["attnweb.results.nothing", "analysis.live.nothing"])
def test_what_never_existed_is_still_missing(path):
    package, _, name = path.rpartition(".")
    assert not hasattr(import_module(package), name)
    with pytest.raises(ModuleNotFoundError, match=path):
        import_module(path)


def test_an_old_program_runs_from_a_cold_start(tmp_path):
    environment = Site(tmp_path, DJANGO_SETTINGS_MODULE="attnweb.settings").environment

    printed = subprocess.check_output([sys.executable, "-c", OLD_PROGRAM], env=environment)

    assert printed.decode().split() == [
        "True",
        "analysis.recordings.simulation",
        "analysis.recordings.channels",
        "analysis.recordings.detectors.beats",
        "attnweb.scoring.results.lanes",
        "attnweb.answers.video_page.views",
        "frozen",
        "SessionStory",
    ]
