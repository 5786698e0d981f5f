"""The files of a request, whether they came inside it or beforehand in parts."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from django.http import HttpRequest
from rest_framework import serializers

from attnweb.study.studies.models import Study
from attnweb.study.uploads import services


def form_files(request: HttpRequest, study: Study | None) -> AbstractContextManager[list[Path]]:
    """For a form marked `data-resumable`, whose file input is named `files`."""
    return services.received(
        study=study,
        user=request.user,
        files=request.FILES.getlist("files"),
        upload_ids=request.POST.getlist("uploads"),
    )


class FileFields(serializers.Serializer[Any]):
    """Adds `file` and `upload` to a serializer."""

    file = serializers.ListField(
        child=serializers.FileField(),
        write_only=True,
        required=False,
        help_text="The file, in a multipart request. Repeat it for files that belong together.",
    )
    upload = serializers.ListField(
        child=serializers.UUIDField(),
        write_only=True,
        required=False,
        help_text="Instead of `file`: the ids of finished `uploads/`.",
    )


def api_files(serializer: Any, study: Study) -> AbstractContextManager[list[Path]]:
    """Takes `file` and `upload` out of the serializer's validated data."""
    return services.received(
        study=study,
        user=serializer.context["request"].user,
        files=serializer.validated_data.pop("file", ()),
        upload_ids=serializer.validated_data.pop("upload", ()),
    )
