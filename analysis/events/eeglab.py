"""A recording for EEGLAB: as a dataset, or as the three text files of Hoffmann (2010)."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.events.event import Event
from analysis.recordings.channels import pick_channels, site_of
from analysis.recordings.recording import Kind, Recording
from analysis.samples import bridge_gaps, runs

LOST = "lost samples"
MAX_TEXT_VALUES = 20_000_000
MAX_VALUES = 250_000_000
OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
SCRIPT = """% Run this from its own folder, with EEGLAB on the path.
signal = load('signal.txt')';
EEG = pop_importdata('dataformat', 'array', 'data', 'signal', 'nbchan', {n_channels}, ...
    'srate', {rate_hz!r}, 'chanlocs', 'channels.loc', 'setname', '{name}');
EEG = pop_importevent(EEG, 'event', 'events.txt', 'fields', {{'latency', 'type', 'duration'}}, ...
    'skipline', 1, 'timeunit', 1);
"""


@dataclass(frozen=True, eq=False)
class Dataset:
    """`samples` is (channels, samples) and `polar` (channels, 2). Times count from sample one."""

    name: str
    labels: list[str]
    polar: Floats
    rate_hz: float
    samples: Floats
    events: list[Event]

    @classmethod
    def of(cls, recording: Recording, events: Sequence[Event], name: str) -> Self:
        """The EEG channels on the first one's clock. EEGLAB takes no NaN, so gaps become events."""
        eeg = recording.of_kind(Kind.EEG) or pick_channels(recording)
        first = eeg[0]
        clock = (first.rate_hz, first.start_s, len(first.samples))
        channels = [c for c in eeg if (c.rate_hz, c.start_s, len(c.samples)) == clock]
        lost = np.any([np.isnan(channel.samples) for channel in channels], axis=0)
        gaps_s = np.column_stack(runs(lost)) / first.rate_hz
        listed = [Event(start_s, LOST, end_s - start_s) for start_s, end_s in gaps_s.tolist()] + [
            Event(event.time_s - first.start_s, event.label, event.duration_s)
            for event in events
            if first.start_s <= event.time_s <= first.end_s - 1 / first.rate_hz
        ]
        return cls(
            _word(name),
            [_word(re.sub(r"^EEG\s+(?=\S)", "", channel.name)) for channel in channels],
            np.array([polar_position(channel.name) for channel in channels]),
            float(first.rate_hz),
            np.array([bridge_gaps(channel.samples) for channel in channels], dtype=np.float32),
            sorted(listed, key=lambda event: event.time_s),
        )

    def as_text(self) -> bytes:
        """A zip of signal.txt, events.txt, channels.loc and a script that loads them."""
        if self.samples.size > MAX_TEXT_VALUES:
            raise InputError("This recording is too long for text files. Export it as a dataset.")
        events = [f"{e.time_s:.6f}\t{_word(e.label)}\t{e.duration_s:.6f}\n" for e in self.events]
        places = [
            f"{number}\t{angle:.1f}\t{radius:.3f}\t".replace("nan", "NaN") + f"{label}\n"
            for number, ((angle, radius), label) in enumerate(
                zip(self.polar, self.labels, strict=True), 1
            )
        ]
        script = SCRIPT.format(n_channels=len(self.labels), rate_hz=self.rate_hz, name=self.name)
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            with archive.open("signal.txt", "w") as signal:
                line = "\t".join(["%.8g"] * len(self.labels)) + "\n"
                for rows in np.array_split(self.samples.T, 1 + self.samples.size // 100_000):
                    signal.write((line * len(rows) % tuple(rows.ravel().tolist())).encode())
            archive.writestr("events.txt", "latency\ttype\tduration\n" + "".join(events))
            archive.writestr("channels.loc", "".join(places))
            archive.writestr("load_session.m", script)
        return buffer.getvalue()

    def as_set(self) -> bytes:
        """One .set file with the samples inside."""
        from scipy.io import savemat

        if self.samples.size > MAX_VALUES:
            raise InputError("This recording is too long for one EEGLAB file.")
        n_channels, n_samples = map(float, self.samples.shape)
        events = [
            (e.label, e.time_s * self.rate_hz + 1, e.duration_s * self.rate_hz) for e in self.events
        ]
        places = [
            (name, "EEG", *_coordinates(*p))
            for name, p in zip(self.labels, self.polar, strict=True)
        ]
        eeg = {
            **dict.fromkeys(("filename", "filepath", "subject", "comments", "history"), ""),
            **dict.fromkeys(("icaact", "icawinv", "icasphere", "icaweights"), np.empty(0)),
            **dict.fromkeys(("icachansind", "epoch", "urevent"), np.empty(0)),
            **{"setname": self.name, "ref": "common", "trials": 1.0, "srate": self.rate_hz},
            **{"nbchan": n_channels, "pnts": n_samples, "data": self.samples},
            **{"xmin": 0.0, "xmax": (n_samples - 1) / self.rate_hz},
            "chanlocs": _structs(places, "labels type theta radius X Y Z"),
            "event": _structs(events, "type latency duration"),
        }
        buffer = io.BytesIO()
        savemat(buffer, {"EEG": eeg})
        return buffer.getvalue()


def polar_position(name: str) -> tuple[float, float]:
    """Degrees clockwise from the nose, and a radius that is 0.5 at the head's equator, or NaN."""
    site = site_of(name)
    right, front, up = _positions().get(OLD_NAMES.get(site, site), [np.nan] * 3)
    return np.degrees(np.arctan2(right, front)), np.arctan2(np.hypot(right, front), up) / np.pi


@cache
def _positions() -> dict[str, Floats]:
    """10-10 sites on a sphere, with Fp1 and O1 where EEGLAB's own files have them."""
    from mne.channels import make_standard_montage

    places = make_standard_montage("easycap-M1").get_positions()["ch_pos"]
    return {name.lower(): place for name, place in places.items()}


def _coordinates(angle: float, radius: float) -> list[Any]:
    """Polar, then X to the nose, Y to the left and Z up, in mm. MATLAB's unknown is empty."""
    if np.isnan(angle):
        return [np.empty(0)] * 5
    across, turn = 85 * np.sin(np.pi * radius), np.radians(angle)
    return [
        angle,
        radius,
        across * np.cos(turn),
        -across * np.sin(turn),
        85 * np.cos(np.pi * radius),
    ]


def _structs(rows: list[Any], names: str) -> np.ndarray:
    return np.array(rows, dtype=[(name, object) for name in names.split()]) if rows else np.empty(0)


def _word(text: str) -> str:
    """EEGLAB splits text files at any space, and skips what follows a comment sign."""
    return re.sub(r"[^\w.+-]+", "_", text).strip("_") or "_"
