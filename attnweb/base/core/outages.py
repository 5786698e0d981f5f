"""Answers that say what is wrong, and that a client may send its request again."""

import errno
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

BROKE = "If it keeps happening, tell whoever runs this site: the server's log has the details."
DISK_FULL = "The server's disk is full, so this was not stored. Send it again once there is room."
NO_DATABASE = "The database does not answer. Try again in a moment."


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which is called while the error is being handled."""
    error, status, message = sys.exception(), 500, BROKE
    if _is_disk_full(error):
        status, message = 507, DISK_FULL
    elif isinstance(error, OperationalError | InterfaceError):
        status, message = 503, NO_DATABASE
    if "text/html" not in request.headers.get("Accept", ""):
        return JsonResponse({"detail": message}, status=status)
    return HttpResponse(render_to_string("500.html", {"message": message}), status=status)


def _is_disk_full(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return isinstance(error, OperationalError) and "disk is full" in str(error)
