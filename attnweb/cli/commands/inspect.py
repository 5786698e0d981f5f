"""Say what a recording holds, and how much of it is usable."""

import argparse
import json
from typing import Any

from attnweb.cli.reading import add_read_options, add_recording_files, read_options

MOST_MARKER_LABELS = 12
LISTED = ("beats", "blinks")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_recording_files(parser)
    parser.add_argument(
        "--channels", metavar="A,B", default="", help="judge these (default: best forehead channel)"
    )
    parser.add_argument("--json", action="store_true", help="print only JSON")
    add_read_options(parser)


def run(args: argparse.Namespace) -> None:
    from analysis.recordings.read import read_recording
    from analysis.recordings.summary import summarise

    recording = read_recording(args.files, read_options(args))
    names = [name.strip() for name in args.channels.split(",") if name.strip()]
    summary = summarise(recording, names)
    print(json.dumps(summary, indent=2) if args.json else _as_text(summary))


def _as_text(summary: dict[str, Any]) -> str:
    verdict = "usable" if summary["usable"] else "not usable"
    rows = [
        ("Format", summary["format"]),
        ("Started", summary["started_at"] or "not stated"),
        ("Length", f"{summary['duration_s']:.1f} s"),
        *_sample_rows(summary),
        *(("Channels", line) for line in _channel_lines(summary["signals"])),
        ("Markers", _marker_line(summary["markers"])),
        ("Quality", f"{verdict}: {summary['usable_share']:.0%} of {summary['judged_channel']}"),
        *(("Problem", problem) for problem in summary["problems"]),
    ]
    # A file's own text must not be able to send commands to the terminal.
    return "\n".join(f"{name:<9} {''.join(filter(str.isprintable, text))}" for name, text in rows)


def _sample_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    kinds = [signal["kind"] for signal in summary["signals"]]
    if kinds[0] in LISTED and "eeg" not in kinds:
        return []
    measured_hz = summary["measured_rate_hz"]
    measured = f" (measured: {measured_hz:g} Hz)" if measured_hz else ""
    return [
        ("Rate", f"{summary['rate_hz']:g} Hz{measured}"),
        ("Samples", f"{summary['n_samples']} received, {summary['n_lost']} lost"),
    ]


def _channel_lines(signals: list[dict[str, Any]]) -> list[str]:
    alike: dict[str, list[str]] = {}
    for signal in signals:
        about = f"{signal['kind']}, {signal['unit'] or 'no unit'}, {signal['rate_hz']:g} Hz"
        if signal["kind"] in LISTED:
            about = f"{signal['n_samples']} listed, {60 * signal['rate_hz']:.0f} a minute"
        alike.setdefault(about.replace("_", " "), []).append(signal["name"])
    return [f"{', '.join(names)} ({about})" for about, names in alike.items()]


def _marker_line(counts: dict[str, int]) -> str:
    shown = [f"{label[:40]} ×{count}" for label, count in counts.items()][:MOST_MARKER_LABELS]
    more = f" and {len(counts) - len(shown)} more" if len(counts) > len(shown) else ""
    return (", ".join(shown) or "none") + more
