"""Bring the database up to date with this release."""

import argparse

from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> None:
    start_django()
