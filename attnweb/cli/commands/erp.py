"""Test runs of one person for an evoked response to a target marker."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analysis.errors import InputError
from attnweb.cli.reading import add_read_options, read_options

if TYPE_CHECKING:
    from analysis.events.statistics import Row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", type=Path, nargs="+", help="one recording for each run")
    add("--target", required=True, metavar="MARKER", help="the marker of the rare stimulus")
    add("--others", metavar="A,B", default="", help="markers to compare (default: all that recur)")
    add("--channels", metavar="A,B", default="", help="default: the EEG channels, up to 16")
    add("--blinks", default="reject", metavar="HOW", help="reject (default), remove or keep")
    add(
        "--correction",
        default="benjamini-hochberg",
        metavar="RULE",
        help="benjamini-hochberg (default), benjamini-yekutieli or bonferroni",
    )
    add("--shuffle", type=int, metavar="SEED", help="shuffle the markers first, as a control")
    add("--out", type=Path, metavar="DIR", help="also write the averages and tests as CSV")
    add("--json", action="store_true", help="print only JSON")
    add_read_options(parser)


def run(args: argparse.Namespace) -> None:
    from analysis.events.evoked.oddball import Question, analyse_oddball
    from analysis.events.results import plain
    from analysis.events.settings import Settings
    from analysis.recordings.concerns import Concerns
    from analysis.recordings.read import group_files, read_recording

    settings = Settings(
        channels=_names(args.channels), blinks=args.blinks, correction=args.correction
    )
    seed = None if args.shuffle is None else abs(args.shuffle)
    groups = group_files(list(dict.fromkeys(args.files)))
    options = read_options(args).for_study() if len(groups) > 1 else read_options(args)
    runs = [(files[0].name, read_recording(files, options)) for files in groups]
    concerns = Concerns()
    for name, recording in runs:
        concerns.add(name, recording)
    summary, tables = analyse_oddball(
        runs, Question(args.target, _names(args.others), settings, seed)
    )
    summary["warnings"] = [*summary["warnings"], *concerns]
    if args.out:
        _write(tables, args.out)
    for warning in summary["warnings"]:
        print(f"attnweb: {''.join(filter(str.isprintable, warning))}", file=sys.stderr)
    print(json.dumps(plain(summary), indent=2) if args.json else _as_text(summary))


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(",") if name.strip())


def _write(tables: dict[str, list["Row"]], folder: Path) -> None:
    from analysis.events.results import TABLES
    from analysis.tables import write_csv

    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, rows in tables.items():
            text = write_csv(TABLES[name], ([row[c] for c in TABLES[name]] for row in rows))
            (folder / f"{name}.csv").write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}.") from error


def _as_text(summary: dict[str, Any]) -> str:
    from analysis.events.wording import oddball_answer

    peak, verdict = summary["peak"], oddball_answer(summary)
    held_out = "each run" if summary["held_out"] == "runs" else "each fifth of the run"
    rows = [
        ("Result", verdict + (" (markers shuffled)." if summary["shuffled"] else ".")),
        ("AUC", f"{summary['auc']:.3f} with {held_out} held out (chance: 0.5)"),
        ("p", f"{summary['p_value']:.4f} against shuffled markers"),
        ("Channels", ", ".join(summary["channels"])),
        *((row["label"].title(), _trial_line(row)) for row in summary["trials"]),
        ("Peak", f"{peak['difference']:+.1f} at {peak['channel']}, {1000 * peak['time_s']:.0f} ms"),
        ("Windows", f"{len(summary['differences'])} differ ({summary['correction']})"),
    ]
    return "\n".join(f"{name:<9} {''.join(filter(str.isprintable, text))}" for name, text in rows)


def _trial_line(row: "Row") -> str:
    from analysis.events.signals import Fault

    lost = ", ".join(f"{row[fault]} {fault.replace('_', ' ')}" for fault in Fault if row[fault])
    return f"{row['n_kept']} of {row['n_trials']} trials kept" + (
        f" (lost: {lost})" if lost else ""
    )
