"""Run a Celery worker."""

import argparse
import os
import warnings

from attnweb.cli.processes import end_with_parent
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--queues", default="analysis,video", help="default: %(default)s")
    pool = parser.add_mutually_exclusive_group()
    pool.add_argument("--processes", type=int, default=os.cpu_count(), help="jobs run at once")
    pool.add_argument("--threads", type=int, help="run jobs in threads of one process instead")
    parser.add_argument("--with-parent", action="store_true", help="end when standard input closes")


def run(args: argparse.Namespace) -> None:
    # Jobs run side by side, and BLAS threads inside each would only compete.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Celery warns about root because of pickled tasks, and only JSON is accepted here.
    warnings.filterwarnings("ignore", message="You're running the worker with superuser")
    if args.with_parent:
        end_with_parent(0)  # Leases recover the jobs that this cuts off.
    os.nice(5)  # A page or a live viewing on the same machine goes first.
    start_django(migrate=False)
    from attnweb.celery import app
    from attnweb.study.jobs.kinds import all_kinds

    all_kinds()
    pool, size = ("threads", args.threads) if args.threads else ("prefork", args.processes)
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    options = [f"--queues={args.queues}", f"--pool={pool}", f"--concurrency={size}", *alone]
    app.worker_main(["--quiet", "worker", *options])
