"""The web server, and the worker that `serve` keeps running beside it."""

import argparse
import gc
import logging
import os
import signal
import socket
import subprocess
import sys
import threading

from analysis.errors import InputError

logger = logging.getLogger(__name__)

# The HTTPS proxy is the one hop in front, and says who the client is.
BEHIND_PROXY = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(f"{host}, port {port}: {cause}. Choose another with --port.") from error


def serve_web(listener: socket.socket, *, threads: int = 8, processes: int = 1) -> None:
    """Answers until told to stop. Threads share one core, so more cores need more processes."""
    from django.conf import settings
    from django.urls import get_resolver
    from waitress import serve

    from analysis.recordings.limits import MAX_FILE_BYTES
    from attnweb.wsgi import application

    get_resolver().url_patterns  # noqa: B018  Imports every view once, for all the processes.
    gc.freeze()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    _fork(processes - 1)
    serve(
        application,
        sockets=[listener],
        threads=threads,
        connection_limit=500,
        max_request_body_size=MAX_FILE_BYTES + (1 << 20),
        **(BEHIND_PROXY if settings.HTTPS else {}),
    )


def _fork(n_children: int) -> None:
    reading, writing = os.pipe()
    for _ in range(n_children):
        if os.fork() == 0:
            os.close(writing)
            end_with_parent(reading)
            return


def end_with_parent(pipe: int) -> None:
    """The pipe closes however the parent ends, `kill -9` included."""

    def watch() -> None:
        while os.read(pipe, 1024):
            pass
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def supervise_worker(stop: threading.Event) -> None:
    """Starts the worker again whenever it ends. It ends by itself when this process does."""
    command = [sys.executable, "-m", "attnweb", "worker", "--threads", "3", "--with-parent"]
    while not stop.is_set():
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as worker:
            status = worker.wait()
        if not stop.wait(2):
            logger.warning("The worker ended with status %s and is started again", status)
