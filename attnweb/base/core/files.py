"""Stored files, through Django's storage API alone."""

import hashlib
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.contrib.admin.utils import NestedObjects
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import InterfaceError, OperationalError, models, router, transaction
from django.db.models.fields.files import FieldFile


def store(content: "File[Any] | bytes", *, study_id: int, suffix: str = "") -> str:
    """Saves under a random name, since users' file names may hold people's names."""
    name = f"studies/{study_id}/{uuid.uuid4().hex}{suffix}"
    try:
        return default_storage.save(
            name, ContentFile(content) if isinstance(content, bytes) else content
        )
    except OSError:
        default_storage.delete(name)
        raise


def store_path(path: Path, *, study_id: int, suffix: str = "") -> str:
    with path.open("rb") as source:
        return store(File(source), study_id=study_id, suffix=suffix)


def read_bytes(file: FieldFile) -> bytes:
    with default_storage.open(str(file.name)) as source:
        return source.read()


def sha256_of(path: Path) -> str:
    with path.open("rb") as source:
        return hashlib.file_digest(source, "sha256").hexdigest()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        yield Path(folder)


def copy_to(file: FieldFile, target: Path) -> Path:
    with default_storage.open(str(file.name)) as source, target.open("wb") as sink:
        shutil.copyfileobj(source, sink, 1 << 20)
    return target


@contextmanager
def local_path(file: FieldFile) -> Iterator[Path]:
    """The file on this machine's disk, for programs that cannot read from remote storage."""
    try:
        path = Path(file.path)
    except NotImplementedError:
        with scratch_folder() as folder:
            yield copy_to(file, folder / "file")
    else:
        yield path


def discard(*names: str | None) -> None:
    """Deletes files once the transaction that stops referring to them has committed."""

    def delete_all() -> None:
        for name in filter(None, names):
            default_storage.delete(name)

    transaction.on_commit(delete_all)


@contextmanager
def removed_on_failure(*names: str) -> Iterator[None]:
    """Keeps files that were stored for a transaction from outliving its failure."""
    try:
        yield
    except (OperationalError, InterfaceError):
        raise  # The commit may have happened, and a stray file is better than a lost one.
    except Exception:
        for name in filter(None, names):
            default_storage.delete(name)
        raise


@transaction.atomic
def delete_with_files(rows: "models.QuerySet[Any]") -> None:
    """Deletes rows, all that cascades from them, and every file that any of those holds."""
    collector = NestedObjects(using=router.db_for_write(rows.model))
    collector.collect(list(rows))
    for instances in collector.model_objs.values():
        for row in instances:
            fields = [f.name for f in row._meta.fields if isinstance(f, models.FileField)]
            if names := [getattr(row, field).name for field in fields]:
                discard(*names)
    rows.delete()
