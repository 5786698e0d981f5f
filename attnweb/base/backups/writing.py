"""Makes a backup, also while the site runs.

A backup is a zip of `manifest.json`, `tables/TABLE.jsonl` and `files/NAME`.
"""

import json
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from analysis.errors import InputError
from attnweb import __version__
from attnweb.base.backups import tables
from attnweb.base.core.files import scratch_folder

FORMAT = 1
MOST_PASSES = 5


def write_backup(target: Path) -> list[str]:
    """Returns the stored files that rows refer to but that could not be found."""
    if target.exists():
        raise InputError(f"{target} exists already. Choose another name.")
    partial = target.with_name(f"{target.name}.partial")
    try:
        partial.touch(mode=0o600)
        with zipfile.ZipFile(partial, "w") as archive, scratch_folder() as folder:
            missing = _fill(archive, folder)
        partial.rename(target)
    except OSError as error:
        raise InputError(f"{target} could not be written: {error.strerror}.") from error
    finally:
        if partial.exists():
            partial.unlink()
    return missing


def _fill(archive: zipfile.ZipFile, folder: Path) -> list[str]:
    """A worker may replace a result while we copy. Then the rows are read again."""
    copied: set[str] = set()
    for _ in range(MOST_PASSES):
        wanted = _dump_rows(folder)
        copied |= {name for name in sorted(wanted - copied) if _copy(name, archive)}
        if wanted <= copied:
            break
    for path in sorted(folder.iterdir()):
        archive.write(path, f"tables/{path.name}", zipfile.ZIP_DEFLATED)
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "migrations": sorted(MigrationRecorder(connection).applied_migrations()),
        "files": sorted(wanted & copied),
    }
    archive.writestr("manifest.json", json.dumps(manifest), zipfile.ZIP_DEFLATED)
    return sorted(wanted - copied)


def _dump_rows(folder: Path) -> set[str]:
    names: set[str] = set()
    with _one_instant():
        for table, model in tables.stored_models(apps).items():
            with (folder / f"{table}.jsonl").open("wb") as file:
                file.writelines(map(tables.encode, tables.rows_of(model)))
            names |= tables.files_of(model)
    return names


@contextmanager
def _one_instant() -> Iterator[None]:
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def _copy(name: str, archive: zipfile.ZipFile) -> bool:
    try:
        source = default_storage.open(name)
    except FileNotFoundError:
        return False
    with source, archive.open(f"files/{name}", "w", force_zip64=True) as sink:
        shutil.copyfileobj(source, sink, 1 << 20)
    return True
