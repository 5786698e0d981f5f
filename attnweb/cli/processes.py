"""The web server, and the worker that `serve` keeps running beside it."""

import argparse
import logging
import signal
import subprocess
import sys
import threading
from typing import Any

from analysis.errors import InputError

logger = logging.getLogger(__name__)

# The HTTPS proxy is the one hop in front, and says who the client is.
BEHIND_PROXY = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number")
    return int(text)


def web_server(host: str, port: int, *, threads: int = 8) -> Any:
    """A server that listens already; `run()` answers until the process is told to stop."""
    from django.conf import settings
    from waitress import create_server

    from analysis.recordings.limits import MAX_FILE_BYTES
    from attnweb.wsgi import application

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        return create_server(
            application,
            host=host,
            port=port,
            threads=threads,
            connection_limit=500,
            max_request_body_size=MAX_FILE_BYTES + (1 << 20),
            **(BEHIND_PROXY if settings.HTTPS else {}),
        )
    except OSError as error:
        raise InputError(f"Port {port}: {error.strerror}. Choose another with --port.") from error


def supervise_worker(stop: threading.Event) -> None:
    """Starts the worker again whenever it ends. It ends by itself when this process does."""
    command = [sys.executable, "-m", "attnweb", "worker", "--threads", "3", "--with-parent"]
    while not stop.is_set():
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as worker:
            status = worker.wait()
        if not stop.wait(2):
            logger.warning("The worker ended with status %s and is started again", status)
