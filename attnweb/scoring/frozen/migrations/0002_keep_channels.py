"""A study that stops using a frozen model goes back to the default that it had."""

from importlib import import_module
from typing import Any

from django.db import migrations

FIRST_DEFAULT = import_module("attnweb.study.studies.migrations.0002_keep_channels").FIRST_DEFAULT


def keep_first_default(apps: Any, schema_editor: Any) -> None:
    saved = apps.get_model("frozen", "SavedModel").objects
    for pk, replaced in list(saved.values_list("pk", "replaced")):
        if replaced == {"method": "default", "method_settings": {}}:
            saved.filter(pk=pk).update(replaced=replaced | {"method_settings": FIRST_DEFAULT})


class Migration(migrations.Migration):
    dependencies = [("frozen", "0001_initial"), ("studies", "0002_keep_channels")]

    operations = [migrations.RunPython(keep_first_default, migrations.RunPython.noop)]
