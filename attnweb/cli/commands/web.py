"""Run the site alone, for production. Workers and the sweeper run separately."""

import argparse
import os

from attnweb.cli.processes import listen, port_number, serve_web
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=port_number, default=8000)
    parser.add_argument("--threads", type=int, default=8, help="in each process")
    parser.add_argument("--processes", type=int, default=min(4, os.cpu_count() or 1))


def run(args: argparse.Namespace) -> None:
    start_django(migrate=False)
    listener = listen(args.host, args.port)
    print(f"attnweb is at http://{args.host}:{listener.getsockname()[1]}/", flush=True)
    serve_web(listener, threads=args.threads, processes=args.processes)
