"""Arguments shared by the commands that read recordings."""

import argparse
from pathlib import Path

from analysis.recordings.options import ReadOptions


def add_recording_files(parser: argparse.ArgumentParser) -> None:
    about = "a file, a zip, or files of one recording"
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+", help=about)


def add_read_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "tables", "Say what a table holds when it does not. Files in a known format ignore these."
    )
    group.add_argument(
        "--columns", "--column", metavar="A,B", help="signal columns, by name or counted from 1"
    )
    group.add_argument("--rate", type=float, metavar="HZ", help="samples a second")
    group.add_argument("--unit", help="uV, mV, V, counts (NeuroSky raw values), uS or W/m2")
    group.add_argument(
        "--time-column", metavar="NAME", help="the column of times, or 'none' to ignore it"
    )


def read_options(args: argparse.Namespace) -> ReadOptions:
    columns = tuple(name.strip() for name in (args.columns or "").split(",") if name.strip())
    return ReadOptions(columns, args.rate, args.unit, args.time_column)
