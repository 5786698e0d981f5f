"""Keep recovering jobs whose worker died or whose message was lost."""

import argparse
import signal
import threading

from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> None:
    start_django(migrate=False)
    from attnweb.study.jobs.sweeper import keep_sweeping

    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    keep_sweeping(stop)
