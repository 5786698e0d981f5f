"""Load a study folder, or its zip, as a new study and queue its analysis."""

import argparse
import sys
from pathlib import Path

from analysis.recordings.options import ReadOptions
from attnweb.cli.reading import add_read_options, read_options
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", type=Path)
    parser.add_argument("--owner", metavar="NAME", required=True)
    parser.add_argument("--method", metavar="M", help="by default, an exported study's own")
    parser.add_argument("--channels", metavar="A,B", help="by default, the method chooses")
    add_read_options(parser)


def run(args: argparse.Namespace) -> None:
    start_django()
    from attnweb.base.accounts.services import find_user
    from attnweb.collect.imports.services import import_folder
    from attnweb.study.viewings.models import Session

    options = read_options(args)
    loaded = import_folder(
        args.study,
        owner=find_user(args.owner),
        read_options=None if options == ReadOptions() else options.to_dict(),
        **{name: value for name in ("method", "channels") if (value := getattr(args, name))},
    )
    for problem in loaded.problems:
        print(f"attnweb: {problem}", file=sys.stderr)
    count = Session.objects.filter(video__study=loaded.study).count()
    print(f"Study {loaded.study_id}, {loaded.study}: {count} viewings are queued for a worker.")
