"""Every method and peer on rest against mental arithmetic, and the default on other timelines."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import estimate
from analysis.evaluation.evaluate import evaluate
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT, PRESETS
from analysis.methods.scoring import Viewer, score_study
from analysis.methods.sessions import label_at
from analysis.methods.starter import starter_trace
from analysis.recordings.channels import pick_channels
from analysis.recordings.timeline import Segment, Span, Timeline
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc, mean_present
from benchmarks import peers
from tests.shared_data import DATA

ALL_EEG: Sequence[str] = ("Fp1", "Fp2", "F7", "F8", "O1", "O2")
BLOCKS_S = (2, 5, 10, 20, 40)


@dataclass(frozen=True)
class Study:
    viewings: dict[str, Viewing]
    segments: Sequence[Segment]

    def viewers(self, method: Method, channels: Sequence[str] = ("Fp1",)) -> list[Viewer]:
        return [
            Viewer(
                code, code, "", extract_features(each, method, channels, anyway=True), self.segments
            )
            for code, each in self.viewings.items()
        ]


@dataclass(frozen=True)
class Figures:
    viewer_auc: float
    lower: float
    upper: float
    ensemble_auc: float

    def __str__(self) -> str:
        interval = f"{self.lower:.2f}-{self.upper:.2f}"
        return f"{self.viewer_auc:.3f} ({interval}) | {self.ensemble_auc:.3f}"


def load(path: Path) -> Study:
    with open_study(path) as folder:
        (video,) = folder.videos
        viewings = {s.participant: load_viewing(s, video.duration_s or 0) for s in folder.sessions}
    return Study(viewings, video.segments)


def labels_of(segments: Sequence[Segment]) -> np.ndarray:
    return label_at(
        np.arange(max(each.end_s for each in segments)) + 0.5, segments, ("low", "high")
    )


def figures_of(scores: Iterable[Floats], segments: Sequence[Segment]) -> Figures:
    truth = labels_of(segments)
    rows = np.array([score[: len(truth)] for score in scores])

    def auc_of(score: Floats) -> float:
        return auc(*(score[(truth == label) & np.isfinite(score)] for label in (0, 1)))

    found = estimate(np.array([auc_of(row) for row in rows]))
    return Figures(found.mean, found.lower, found.upper, auc_of(mean_present(rows, axis=0)))


def from_calibration(viewers: Sequence[Viewer], method: Method, *, alone: bool = False) -> Figures:
    """Scored as if there were no segments.csv; `alone`, as if each were a study's first viewer."""
    blind = [replace(each, segments=()) for each in viewers]
    studies = [[each] for each in blind] if alone else [blind]
    traces = [trace for each in studies for trace in score_study(each, method).traces.values()]
    return figures_of((trace.score for trace in traces), viewers[0].segments)


def recut(study: Study, block_s: int) -> Study:
    """The same signal spliced into blocks of arithmetic, with rest twice as long between them."""
    truth = labels_of(study.segments)
    low, high = (np.flatnonzero(truth == label) for label in (0, 1))
    parts = zip(
        np.split(low, len(high) // block_s), np.split(high, len(high) // block_s), strict=True
    )
    order = np.concatenate([np.insert(rest, len(rest) // 2, sums) for rest, sums in parts])
    viewings = {}
    for code, viewing in study.viewings.items():
        (channel,) = pick_channels(viewing.recording, ["Fp1"])
        width, samples = round(channel.rate_hz), channel.samples.copy()
        first = round(viewing.timeline.plays[0].recording_start_s * width)
        if len(video := samples[first : first + len(order) * width]) == len(order) * width:
            video[:] = video.reshape(-1, width)[order].ravel()
            recording = replace(viewing.recording, channels=(replace(channel, samples=samples),))
            viewings[code] = replace(viewing, recording=recording)
    names = np.array(["low", "high"])[truth[order]]
    return Study(viewings, [Segment(i, i + 1, label=name) for i, name in enumerate(names)])


def separate_trials(tasks: Study) -> Study:
    """Calibrate on the first relaxing and arithmetic trials, and score the later ones."""
    names = {"relax": "low", "arithmetic": "high"}
    low, high, *later = (each for each in tasks.segments if each.label in names)
    spans = [Span(each.start_s + 2.5, each.start_s + 22.5) for each in (low, high)]
    timeline = Timeline.from_offset(high.end_s, tasks.segments[-1].end_s - high.end_s)
    return Study(
        {code: Viewing(each.recording, timeline, *spans) for code, each in tasks.viewings.items()},
        [
            Segment(s.start_s - high.end_s, s.end_s - high.end_s, label=names[s.label])
            for s in later
        ],
    )


def brainflow(study: Study) -> Figures:
    rows = np.full((len(study.viewings), len(labels_of(study.segments))), np.nan)
    for row, viewing in zip(rows, study.viewings.values(), strict=True):
        (channel,) = pick_channels(viewing.recording, ["Fp1"])
        rate_hz = round(channel.rate_hz)
        video = channel.samples[round(viewing.timeline.plays[0].recording_start_s * rate_hz) :]
        scores = peers.brainflow_mindfulness(video[: len(row) * rate_hz], rate_hz)
        row[: len(scores)] = scores
    return figures_of(rows, study.segments)


def compare_methods(study: Study, names: Sequence[str]) -> None:
    print("| Method | Viewer AUC | Ensemble AUC | With labels: AUC | Balanced | Span |")
    print("|---|---|---|---|---|---|")
    for method in (PRESETS[name] for name in names):
        viewers = study.viewers(method)
        held_out = evaluate(viewers, method)
        cells = " | ".join(
            f"{held_out[n]:.3f}" for n in ("auc", "balanced_accuracy", "span_accuracy")
        )
        print(f"| `{method.name}` | {from_calibration(viewers, method)} | {cells} |", flush=True)
    print(f"| BrainFlow mindfulness | {brainflow(study)} | | | |\n")


def vary_default(study: Study, tasks: Study) -> None:
    def row(title: str, figures: Figures) -> None:
        print(f"| {title} | {figures} |", flush=True)

    print("| `default`, from calibration alone | Viewer AUC | Ensemble AUC |\n|---|---|---|")
    fp1 = study.viewers(DEFAULT)
    row("Fp1, each viewer alone in the study", from_calibration(fp1, DEFAULT, alone=True))
    row("Fp1, without smoothing", from_calibration(fp1, replace(DEFAULT, steady_s=0)))
    for channels in (ALL_EEG[:2], ALL_EEG[:4], ALL_EEG):
        row(", ".join(channels), from_calibration(study.viewers(DEFAULT, channels), DEFAULT))
    for block_s in BLOCKS_S:
        figures = from_calibration(recut(study, block_s).viewers(DEFAULT), DEFAULT)
        row(f"Fp1, re-cut into {block_s} s blocks of arithmetic", figures)
    for channels in (ALL_EEG[:1], ALL_EEG[:4]):
        figures = from_calibration(tasks.viewers(DEFAULT, channels), DEFAULT)
        row(f"SAM 40, {', '.join(channels)}", figures)
    bare = (replace(each, low=None, high=None) for each in tasks.viewings.values())
    traces = (starter_trace(extract_features(each, DEFAULT, ["Fp1"], anyway=True)) for each in bare)
    figures = figures_of((trace.score for trace in traces if trace), tasks.segments)
    row("SAM 40, Fp1, the starter model with no calibration", figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", choices=list(PRESETS), default=list(PRESETS))
    names = parser.parse_args().methods
    study = load(DATA / "rest-and-sums")
    compare_methods(study, names)
    if DEFAULT.name in names:
        vary_default(study, separate_trials(load(DATA / "four-tasks")))


if __name__ == "__main__":
    main()
