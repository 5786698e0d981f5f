"""Run the site alone, for production. Workers and the sweeper run separately."""

import argparse

from attnweb.cli.processes import port_number, web_server
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=port_number, default=8000)
    parser.add_argument("--threads", type=int, default=8)


def run(args: argparse.Namespace) -> None:
    start_django(migrate=False)
    server = web_server(args.host, args.port, threads=args.threads)
    print(f"attnweb is at http://{args.host}:{server.effective_port}/", flush=True)
    server.run()
