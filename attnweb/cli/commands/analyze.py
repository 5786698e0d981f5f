"""Score a study folder, or its zip, and write its curves, moments and report. No site is needed."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.errors import InputError
from attnweb import __version__
from attnweb.cli.reading import add_read_options, read_options

if TYPE_CHECKING:
    from analysis.audience.content.measured import Measured
    from analysis.folder.study import FolderVideo


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", type=Path)
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="made if missing")
    parser.add_argument("--method", metavar="M", default="default")
    parser.add_argument(
        "--channels", metavar="A,B", default="", help="by default, the method chooses"
    )
    add_read_options(parser)


def run(args: argparse.Namespace) -> None:
    from analysis.audience.evidence.words import check_notes
    from analysis.audience.wording import SIMULATED_NOTE, count
    from analysis.folder.output import lane_files, result_files, summarise_folder
    from analysis.folder.scoring import score_folder
    from analysis.folder.study import open_study
    from analysis.methods.presets import get_method
    from attnweb.study.videos.ffmpeg import length_s

    method = get_method(args.method)
    channels = [name.strip() for name in args.channels.split(",") if name.strip()]
    with open_study(args.study, read_options(args), length_s) as folder:
        with _writing(args.out):  # Before the slow part, so that a wrong path fails at once.
            args.out.mkdir(parents=True, exist_ok=True)
        scored = score_folder(folder, method, channels, read_options(args), duration_of)
        results = list(summarise_folder(folder, scored, _frames_of, _measured_of))
    used = sorted({name for viewer in scored.viewers for name in viewer.features.channels})
    provenance = {
        "Method": f"{method.name}. {method.summary}",
        "Channels": ", ".join(used),
    }
    provenance = (provenance if used else {}) | {"Software": f"attnweb {__version__}"}
    files = result_files(folder, results, problems=scored.problems, provenance=provenance)
    files |= lane_files(folder, scored)
    with _writing(args.out):
        for name, text in files.items():
            (args.out / name).write_text(text, encoding="utf-8", newline="")
    for problem in scored.problems:
        print(f"attnweb: {problem}", file=sys.stderr)
    lines = [SIMULATED_NOTE] if folder.simulated else []
    for _, video in results:
        who = f", {count(video.n_viewers, 'viewer')}" if video.n_viewers else ""
        lines += [f"{video.name}{who}: {video.headline}", *video.notes]
        lines += check_notes(video.weighed.check)
    print("\n".join([*lines, f"Wrote {', '.join(files)} in {args.out}"]))


def duration_of(video: "FolderVideo") -> float:
    """The length that videos.csv gives, or else the file's."""
    from analysis.folder.scoring import stated_duration_s
    from attnweb.study.videos.ffmpeg import length_s

    if video.duration_s is None and video.file:
        return length_s(video.file)
    return stated_duration_s(video)


def _frames_of(video: "FolderVideo", seconds: set[int]) -> dict[int, bytes]:
    from attnweb.study.videos.pictures import cut_frames

    return cut_frames(video.file, seconds) if video.file else {}


def _measured_of(video: "FolderVideo") -> "Measured | None":
    from attnweb.study.videos.measuring import measure

    if video.file is None:
        return None
    return measure(video.file, name=video.file.name, duration_s=video.duration_s or 0)


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write in {folder}: {error.strerror}.") from error
