import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from analysis.recordings.limits import MAX_FILE_BYTES
from attnweb.base.accounts.models import User
from attnweb.base.core.files import delete_with_files, scratch_folder, store
from attnweb.study.studies.models import Study
from attnweb.study.uploads.models import Part, Upload

MAX_PART_BYTES = 16 << 20
KEPT_UNFINISHED = timedelta(days=7)


def begin_upload(*, study: Study, user: User, name: str, size: int) -> Upload:
    _check_size(name, size)
    delete_with_files(Upload.objects.filter(created_at__lt=timezone.now() - KEPT_UNFINISHED))
    return Upload.objects.create(study=study, user=user, name=name, size=size)


def add_part(upload: Upload, *, offset: int, data: bytes) -> None:
    """Stores a part that continues the file. Any other is ignored, so resending is safe."""
    if len(data) > MAX_PART_BYTES:
        raise InputError(f"{upload.name}: a part may hold at most {MAX_PART_BYTES >> 20} MB.")
    if offset + len(data) > upload.size:
        raise InputError(f"{upload.name}: this part goes past the {upload.size} bytes announced.")
    if not data or offset != upload.received:
        return
    name = store(data, study_id=upload.study_id)
    with transaction.atomic():
        continued = Upload.objects.filter(pk=upload.pk, received=offset)
        if continued.update(received=offset + len(data)):
            Part.objects.create(upload=upload, offset=offset, file=name)
        else:
            default_storage.delete(name)


@contextmanager
def received(
    *,
    study: Study | None,
    user: Any,
    files: Sequence[UploadedFile] = (),
    upload_ids: Sequence[Any] = (),
) -> Iterator[list[Path]]:
    """Files sent whole or in parts, on local disk under their own names.

    Uploads in parts are removed only if the block succeeds, so a refused form can be sent again.
    They belong to a study, so without one only whole files are found.
    """
    uploads = [_finished(study, user, upload_id) for upload_id in upload_ids]
    with scratch_folder() as folder:
        whole = [_write_whole(file, folder) for file in files]
        yield whole + [_join_parts(upload, folder) for upload in uploads]
    delete_with_files(Upload.objects.filter(pk__in=[upload.pk for upload in uploads]))


def _check_size(name: str, size: int) -> None:
    if size == 0:
        raise InputError(f"{name} is empty.")
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES / 2**30:.0f} GB.")


def _finished(study: Study | None, user: Any, upload_id: Any) -> Upload:
    try:
        upload = Upload.objects.get(study=study, user=user, pk=uuid.UUID(str(upload_id)))
    except (ValueError, Upload.DoesNotExist):
        raise InputError("An upload has expired or was already used. Send it again.") from None
    if upload.received < upload.size:
        raise InputError(f"{upload.name}: only {upload.received} of {upload.size} bytes arrived.")
    return upload


def _target(name: str, folder: Path) -> Path:
    """Files stay side by side, where a header looks for its data, unless their names clash."""
    plain = "".join(filter(str.isprintable, name.replace("\\", "/").rpartition("/")[2]))
    plain = plain.encode()[-200:].decode(errors="ignore").lstrip(". ") or "unnamed"
    if (folder / plain).exists():
        folder = folder / uuid.uuid4().hex
        folder.mkdir()
    return folder / plain


def _write_whole(file: UploadedFile, folder: Path) -> Path:
    path = _target(file.name or "", folder)
    _check_size(path.name, file.size or 0)
    with path.open("wb") as sink:
        sink.writelines(file.chunks())
    return path


def _join_parts(upload: Upload, folder: Path) -> Path:
    path = _target(upload.name, folder)
    with path.open("wb") as sink:
        for part in upload.parts.all():
            with default_storage.open(part.file.name) as source:
                shutil.copyfileobj(source, sink, 1 << 20)
    return path
