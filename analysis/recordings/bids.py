"""One viewing as BIDS files: EEG as BrainVision, and signals on other clocks as physio tables.

Pernet et al., EEG-BIDS, Scientific Data 6:103, 2019.
"""

import gzip
import json
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from analysis.recordings import listed
from analysis.recordings.recording import Channel, Kind
from analysis.recordings.timeline import Segment, blocks_of
from analysis.recordings.viewing import Viewing
from analysis.tables import safe_cell

File = tuple[str, str | Iterable[bytes]]

TYPES = {Kind.EEG: "EEG", Kind.ECG: "ECG", Kind.SKIN_CONDUCTANCE: "GSR"}
EVENT_COLUMNS = ("onset", "duration", "trial_type", "video_s", "name", "stim_file")
EVENTS_SIDECAR = {
    "trial_type": {
        "Description": "video, calibration_low, calibration_high, segment, marker, beat or blink."
    },
    "video_s": {"Description": "The video's time at the onset.", "Units": "s"},
    "name": {"Description": "A marker's label, or a segment's name and label."},
}


@dataclass(frozen=True)
class Run:
    subject: str
    task: str
    stimulus: str | None = None


def viewing_files(viewing: Viewing, run: Run, segments: Sequence[Segment]) -> Iterator[File]:
    """Names and contents. Use each content before asking for the next."""
    groups = _by_clock(viewing.recording.channels)
    has_eeg = any(channel.kind == Kind.EEG for channel in groups[0])
    stem = f"sub-{run.subject}/{'eeg' if has_eeg else 'beh'}/sub-{run.subject}_task-{run.task}"
    origin_s = groups[0][0].start_s
    if has_eeg:
        yield from _eeg(groups.pop(0), stem, run)
    for number, group in enumerate(groups, 1):
        yield from _physio(group, f"{stem}_recording-{number}_physio", origin_s)
    if events := sorted(_events(viewing, run, segments), key=lambda event: event[0]):
        rows = [(onset_s - origin_s, *rest) for onset_s, *rest in events]
        yield f"{stem}_events.tsv", tsv([EVENT_COLUMNS, *rows])
        yield f"{stem}_events.json", json.dumps(EVENTS_SIDECAR, indent=2)


def tsv(rows: Iterable[Sequence[Any]]) -> str:
    def cell(value: Any) -> str:
        return " ".join(safe_cell(value).replace('"', "'").split()) or "n/a"

    return "".join("\t".join(map(cell, row)) + "\n" for row in rows)


def _by_clock(channels: Sequence[Channel]) -> list[list[Channel]]:
    """Channels that share their sampling, those with EEG first."""
    groups = defaultdict(list)
    for channel in channels:
        groups[channel.rate_hz, channel.start_s, len(channel.samples)].append(channel)
    return sorted(groups.values(), key=lambda group: all(c.kind != Kind.EEG for c in group))


def _eeg(channels: list[Channel], stem: str, run: Run) -> Iterator[File]:
    names, rate_hz = [tsv([[each.name]]).strip() for each in channels], channels[0].rate_hz
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        _write_brainvision(channels, names, Path(folder, f"{Path(stem).name}_eeg"))
        for path in sorted(Path(folder).iterdir()):
            with path.open("rb") as file:
                yield f"{stem}_eeg{path.suffix}", iter(lambda: file.read(1 << 20), b"")
    rows = [(each.name, TYPES.get(each.kind, "MISC"), each.unit) for each in channels]
    yield f"{stem}_channels.tsv", tsv([("name", "type", "units"), *rows])
    sidecar = {
        "TaskName": run.task,
        "SamplingFrequency": rate_hz,
        "RecordingDuration": len(channels[0].samples) / rate_hz,
        "RecordingType": "continuous",
        "EEGChannelCount": sum(each.kind == Kind.EEG for each in channels),
        **dict.fromkeys(["EEGReference", "PowerLineFrequency", "SoftwareFilters"], "n/a"),
    }
    yield f"{stem}_eeg.json", json.dumps(sidecar, indent=2)


def _write_brainvision(channels: list[Channel], names: list[str], base: Path) -> None:
    from pybv import write_brainvision

    volts = {"uV": 1e-6, "mV": 1e-3, "V": 1.0}
    with warnings.catch_warnings(action="ignore"):  # It warns of every unit but microvolts.
        write_brainvision(
            data=np.array([each.samples * volts.get(each.unit, 1.0) for each in channels], float),
            sfreq=float(channels[0].rate_hz),
            ch_names=names,
            unit=[each.unit.replace("uV", "µV") or "n/a" for each in channels],
            resolution=1.0,
            fname_base=base.name,
            folder_out=base.parent,
        )


def _physio(channels: list[Channel], stem: str, origin_s: float) -> Iterator[File]:
    # Listed beats and blinks are 1 in their sample. The table of events has their exact times.
    columns = [c.samples.clip(max=1) if c.kind in listed.NAMES else c.samples for c in channels]
    yield f"{stem}.tsv.gz", _compressed_rows(np.column_stack(columns))
    sidecar = {
        each.name: {"Description": each.kind, "Units": each.unit or "n/a"} for each in channels
    }
    clock = {"SamplingFrequency": channels[0].rate_hz, "StartTime": channels[0].start_s - origin_s}
    yield f"{stem}.json", json.dumps(sidecar | clock | {"Columns": list(sidecar)}, indent=2)


def _compressed_rows(table: Any) -> Iterator[bytes]:
    import pandas as pd

    text = pd.DataFrame(table).to_csv(sep="\t", na_rep="n/a", header=False, index=False)
    yield gzip.compress(text.encode(), mtime=0)


def _events(viewing: Viewing, run: Run, segments: Sequence[Segment]) -> Iterator[tuple[Any, ...]]:
    for play in viewing.timeline.plays:
        length_s = play.video_end_s - play.video_start_s
        yield play.recording_start_s, length_s, "video", play.video_start_s, None, run.stimulus
        for each in segments:
            start_s, end_s = (
                max(each.start_s, play.video_start_s),
                min(each.end_s, play.video_end_s),
            )
            onset_s = play.recording_start_s + start_s - play.video_start_s
            name = ": ".join(filter(None, [each.name, each.label]))
            if start_s < end_s:
                yield onset_s, end_s - start_s, "segment", start_s, name, None
    for name, state in (("calibration_low", viewing.low), ("calibration_high", viewing.high)):
        for span in blocks_of(state):
            yield span.start_s, span.end_s - span.start_s, name, None, None, None
    for marker in viewing.recording.markers:
        yield marker.time_s, max(0, marker.duration_s), "marker", None, marker.label, None
    for kind, name in ((Kind.BEATS, "beat"), (Kind.BLINKS, "blink")):
        for channel in viewing.recording.of_kind(kind):
            for time_s in listed.listed_times_s(channel).tolist():
                yield time_s, 0, name, None, None, None
