"""Write the database and every stored file to one zip. The site may keep running."""

import argparse
import sys
from pathlib import Path

from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)


def run(args: argparse.Namespace) -> None:
    start_django()
    from attnweb.base.backups.writing import write_backup

    missing = write_backup(args.file)
    if missing:
        sys.exit(f"attnweb: {args.file} lacks files that storage has lost: {', '.join(missing)}")
    print(f"The backup is {args.file}. It holds viewers' data, so keep it safe.")
