"""A study from before the default read the whole headset keeps its channels and its curves."""

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from analysis.methods.presets import DEFAULT, FIRST_DEFAULT
from attnweb.scoring.frozen.models import SavedModel
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import update_study
from attnweb.study.studies.settings import settings_of

FORM = {"name": "Renamed", "method": "default", "channels": "", "min_viewers": 3}


@pytest.fixture
def kept(study):
    return update_study(study, method_settings=FIRST_DEFAULT.to_dict())


def method_of(study):
    return settings_of(Study.objects.get(pk=study.pk)).method


def test_the_upgrade_keeps_each_study_as_it_was(study):
    tuned = FIRST_DEFAULT.changed({"steady_s": 3})
    others = [
        Study.objects.create(name="Tuned", method_settings=tuned.to_dict()),
        Study.objects.create(name="Published", method="gf"),
    ]
    SavedModel.objects.create(study=study, replaced={"method": "default", "method_settings": {}})
    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()

    try:
        MigrationExecutor(connection).migrate([("studies", "0001_initial")])
    finally:
        MigrationExecutor(connection).migrate(latest)

    assert method_of(study) == FIRST_DEFAULT
    assert method_of(others[0]) == tuned
    assert Study.objects.get(pk=others[1].pk).method_settings == {}
    assert SavedModel.objects.get().replaced["method_settings"] == FIRST_DEFAULT.to_dict()
    assert method_of(Study.objects.create(name="New")) == DEFAULT


@pytest.mark.parametrize(
    ("changes", "method"),
    [({}, FIRST_DEFAULT), ({"whole_headset": "on"}, DEFAULT), ({"channels": "AF7,AF8"}, DEFAULT)],
)
def test_only_a_researchers_choice_ends_it(kept, owner, changes, method):
    url = f"/studies/{kept.pk}/settings/"

    assert owner.web.post(url, FORM | changes).status_code == 302

    assert method_of(kept) == method
    offered = "Score with the current default" in owner.web.get(url).text
    assert offered == (method == FIRST_DEFAULT)


def test_tuned_settings_outlast_a_change_of_channels(study):
    tuned = FIRST_DEFAULT.changed({"steady_s": 3})
    update_study(study, method_settings=tuned.to_dict())

    assert method_of(update_study(study, channels="AF7", whole_headset=True)) == tuned
