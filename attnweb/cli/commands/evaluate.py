"""Check a method against a study folder's labelled segments, on people it has not seen."""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attnweb.cli.commands.analyze import duration_of
from attnweb.cli.reading import add_read_options, read_options

TITLES = {"auc": "AUC", "balanced_accuracy": "Balanced accuracy", "span_accuracy": "Span accuracy"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", type=Path)
    parser.add_argument("--method", metavar="M", default="default")
    parser.add_argument(
        "--channels", metavar="A,B", default="", help="by default, the method chooses"
    )
    parser.add_argument(
        "--scheme",
        default="participants",
        choices=("participants", "groups", "videos", "within", "sessions"),
        help="what is held out; by default, one viewer at a time",
    )
    parser.add_argument(
        "--shuffled-epochs",
        action="store_true",
        help="also give the leaking figure that shuffling epochs produces",
    )
    parser.add_argument("--json", action="store_true", help="print every figure as JSON")
    add_read_options(parser)


def run(args: argparse.Namespace) -> None:
    from analysis.evaluation.evaluate import evaluate
    from analysis.folder.scoring import folder_viewers, nothing_usable
    from analysis.folder.study import open_study
    from analysis.methods.presets import get_method
    from attnweb.study.videos.ffmpeg import length_s

    method = get_method(args.method)
    channels = [name.strip() for name in args.channels.split(",") if name.strip()]
    with open_study(args.study, read_options(args), length_s) as folder:
        viewers, problems = folder_viewers(
            folder, method, channels, read_options(args), duration_of
        )
    if not viewers:
        raise nothing_usable(folder, problems)
    result = evaluate(viewers, method, args.scheme, shuffled_epochs=args.shuffled_epochs)
    if folder.simulated:
        result["notes"].insert(0, "This study is simulated, so it is no evidence of accuracy.")
    for problem in problems:
        print(f"attnweb: {problem}", file=sys.stderr)
    result |= {"simulated": folder.simulated, "problems": problems}
    print(json.dumps(result, allow_nan=False) if args.json else "\n".join(_lines(result)))


def _lines(result: dict[str, Any]) -> Iterator[str]:
    from analysis.evaluation.wording import in_todays_words, verdict

    yield f"Method: {result['method']}"
    yield f"Scheme: {in_todays_words(result['scheme_title'])}. {result['scheme_description']}"
    yield f"Scored: {result['n_participants']} viewers, {result['n_seconds']} labelled seconds"
    yield from _figures(result)
    yield f"Chance: {result['chance']:.3f} for balanced accuracy, 0.500 for AUC"
    if result["ensemble_auc"] is not None:
        yield f"AUC of the audience's mean curve: {result['ensemble_auc']:.3f}"
    if result["p_value"] is not None:
        yield f"Against chance: p = {result['p_value']:.2g}"
    yield f"Verdict: {verdict(result)}"
    yield from result["notes"]
    if leaking := result.get("leaking"):
        yield f"\n{leaking['warning']}"
        yield from (f"Leaking {line}" for line in _figures(leaking))


def _figures(result: dict[str, Any]) -> Iterator[str]:
    for name, title in TITLES.items():
        interval = result["intervals"][name]
        spread = " (95% interval {:.3f} to {:.3f})".format(*interval) if interval else ""
        if result[name] is not None:
            yield f"{title}: {result[name]:.3f}{spread}"
