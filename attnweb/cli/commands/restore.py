"""Load a backup into an empty installation, on SQLite or PostgreSQL."""

import argparse
from pathlib import Path

from attnweb.cli.site import require_database, start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)


def run(args: argparse.Namespace) -> None:
    start_django(migrate=False)
    require_database()
    from attnweb.base.backups.restoring import restore_backup

    restore_backup(args.file)
    print(f"{args.file} is restored.")
