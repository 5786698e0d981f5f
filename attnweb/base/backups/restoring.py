"""Loads a backup into an empty installation, at the backup's own schema, and then migrates."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.core.exceptions import SuspiciousFileOperation, ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from analysis.errors import InputError
from attnweb.base.backups import tables
from attnweb.base.backups.writing import FORMAT

DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError)
REFUSED_CONTENT = (IntegrityError, SuspiciousFileOperation, ValidationError)


def restore_backup(source: Path) -> None:
    try:
        with zipfile.ZipFile(source) as archive:
            _restore(archive)
    except OSError as error:
        raise InputError(f"{source} could not be restored: {error.strerror}.") from error
    except InputError:
        raise
    except (*DAMAGE, *REFUSED_CONTENT) as error:
        raise InputError(f"{source} is damaged, or is no attnweb backup: {error}") from error
    call_command("migrate", interactive=False, verbosity=0)


def _restore(archive: zipfile.ZipFile) -> None:
    manifest = json.loads(archive.read("manifest.json"))
    migrations = {(app, name) for app, name in manifest["migrations"]}
    known = MigrationExecutor(connection).loader.graph.nodes
    if manifest["format"] > FORMAT or not migrations <= known.keys():
        raise InputError(f"This backup is from attnweb {manifest['version']}. Upgrade to read it.")
    _require_empty()
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(f"{damaged} fails its checksum.")
    models = _migrate_to(migrations)
    with transaction.atomic(), connection.cursor() as cursor:
        for table, model in models.items():
            with archive.open(f"tables/{table}.jsonl") as lines:
                tables.insert(model, lines)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
        for name in manifest["files"]:
            _put(archive, name)


def _require_empty() -> None:
    if any(model._base_manager.exists() for model in _present_models().values()):
        raise InputError(
            "This installation holds data already, and a restore overwrites nothing. "
            "Point ATTNWEB_HOME or DATABASE_URL at an empty one."
        )


def _present_models() -> dict[str, Any]:
    loader = MigrationExecutor(connection).loader
    applied = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    return tables.stored_models(loader.project_state(applied).apps)


def _migrate_to(migrations: set[tuple[str, str]]) -> dict[str, Any]:
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations.keys() <= migrations:
        executor.migrate([(app, None) for app in executor.loader.migrated_apps])
        executor = MigrationExecutor(connection)
    # Asking for an earlier migration of an app would undo its later ones.
    latest = {app: (app, name) for app, name in sorted(migrations)}
    executor.migrate(list(latest.values()))
    return _present_models()


def _put(archive: zipfile.ZipFile, name: str) -> None:
    default_storage.delete(name)  # A restore that was cut off may have left part of it.
    with archive.open(f"files/{name}") as source:
        default_storage.save(name, File(source, name))
