"""Print the audit log of every study, deleted ones included, as CSV."""

import argparse

from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> None:
    start_django()
    from analysis.tables import write_csv
    from attnweb.study.audit import services
    from attnweb.study.audit.models import Entry

    print(write_csv(services.COLUMNS, services.rows(Entry.objects.all())), end="")
