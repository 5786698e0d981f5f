"""Writes a study folder with a simulated audience."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.spans import SPANS, format_spans
from analysis.recordings.timeline import Span
from attnweb.demo import lesson

VIDEO = "How to fold a paper plane"
CUTS = {VIDEO: lesson.SLIDES, f"{VIDEO} (cut 2)": lesson.SECOND_CUT}
# For the researcher's tools to check the score against. Only the first cut has them.
LABELS = {"Watch the hands": "high", "The small print": "low"}
RATE_HZ = 256
CALIBRATION_S = 20
SESSION_COLUMNS = ("participant", "recording", "video", "video_start_s", *SPANS, "group")


def write_demo_folder(folder: Path, *, n_viewers: int = 16) -> None:
    """Each cut gets `n_viewers` of its own, who wear a headset."""
    (folder / "SIMULATED").write_text("No person was recorded.\n")
    videos, viewers = [], list[Sequence[Any]]()
    for cut, (name, slides) in enumerate(CUTS.items()):
        planted, file = lesson.planted_engagement(slides), f"cut-{cut + 1}.mp4"
        lesson.write_video(folder / file, slides)
        videos.append((name, file, len(planted)))
        numbers = range(cut * n_viewers + 1, (cut + 1) * n_viewers + 1)
        viewers += [_write_viewer(folder, number, name, planted) for number in numbers]
    _write_table(folder / "videos.csv", [("video", "file", "duration_s"), *videos])
    _write_table(
        folder / "segments.csv", [("video", "start_s", "end_s", "name", "label"), *_segments()]
    )
    _write_table(folder / "sessions.csv", [SESSION_COLUMNS, *viewers])


def write_edf(target: Path, signal_uv: Floats, *, rate_hz: float = RATE_HZ) -> None:
    from edfio import Edf, EdfSignal

    signal = EdfSignal(signal_uv.astype(float), rate_hz, label="EEG Fp1", physical_dimension="uV")
    Edf([signal]).write(target)


def _segments() -> Iterable[Sequence[Any]]:
    for name, slides in CUTS.items():
        labels = LABELS if name == VIDEO else {}
        for title, span in lesson.spans_of(slides).items():
            yield name, span.start_s, span.end_s, title, labels.get(title, "")


def _write_viewer(folder: Path, number: int, video: str, planted: Floats) -> Sequence[Any]:
    code, dull_first = f"SIM{number:02}", number % 2 == 1
    states, block_s = [0, 1, 1, 0] if dull_first else [1, 0, 0, 1], CALIBRATION_S // 2
    engagement = np.concatenate([np.repeat(states, block_s), planted])
    write_edf(folder / f"{code}.edf", simulate_eeg(engagement, rate_hz=RATE_HZ, seed=number))
    blocks = [(state, Span(at * block_s, (at + 1) * block_s)) for at, state in enumerate(states)]
    spans = [format_spans(span for state, span in blocks if state == each) for each in (0, 1)]
    return code, f"{code}.edf", video, 2 * CALIBRATION_S, *spans, "A" if number % 4 < 2 else "B"


def _write_table(target: Path, rows: Iterable[Sequence[Any]]) -> None:
    with target.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
