"""Migrate, then run the site and a worker on loopback."""

import argparse
import threading

from attnweb.cli.processes import listen, port_number, serve_web, supervise_worker
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add a simulated study and its account")
    parser.add_argument("--port", type=port_number, default=8000, help="0 takes any free port")


def run(args: argparse.Namespace) -> None:
    start_django()
    from attnweb.study.jobs.sweeper import keep_sweeping, restart_local_broker

    listener = listen("127.0.0.1", args.port)
    restart_local_broker()
    stop = threading.Event()
    for duty in (supervise_worker, keep_sweeping):
        threading.Thread(target=duty, args=[stop], daemon=True).start()
    address = f"http://127.0.0.1:{listener.getsockname()[1]}"
    advice = _demo(address) if args.demo else "Make an account with: attnweb adduser NAME"
    print(f"attnweb is at {address}/\n{advice}", flush=True)
    try:
        serve_web(listener)
    finally:
        stop.set()


def _demo(address: str) -> str:
    from attnweb.demo.services import USER_NAME, demo_link, load_demo

    lines = [f"User: {USER_NAME}", f"Password: {load_demo() or '(the one that you chose)'}"]
    if link := demo_link():
        lines.append(f"Take part, with a simulated headset: {address}{link.get_absolute_url()}")
    return "\n".join(lines)
