"""What stands out in a whole video. It needs no viewers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.audience.captions import Cue
from analysis.audience.content import pace, silence, stills
from analysis.audience.content.measured import Measured
from analysis.audience.content.speech import Speech, speech_of
from analysis.audience.content.stretches import Stretch, unusually_long

STILL, SILENCE, FAST_SPEECH = OBSERVATION_KINDS = ("still", "silence", "fast_speech")
OBSERVATION_COLUMNS = ("video", "kind", "start_s", "end_s", "value", "usual", "unit")
SILENT_THROUGHOUT = 0.98
NO_CAPTIONS = "Add captions to measure words a minute."


@dataclass(frozen=True)
class Observation:
    """`value` and `usual`, which is for the rest of the video, are in `unit`.

    `label`, `here` and `elsewhere` say the same in short words.
    """

    kind: str
    start_s: int
    end_s: int
    value: float
    usual: float
    unit: str
    label: str
    here: str
    elsewhere: str

    @property
    def stretch(self) -> Stretch:
        return Stretch(self.start_s, self.end_s)


@dataclass(frozen=True, eq=False)
class Content:
    """A video's measurements and captions. `unmeasured` says why it has no measurements."""

    duration_s: float
    measured: Measured | None = None
    cues: Sequence[Cue] = ()
    unmeasured: str = "Picture and sound are not measured."

    @cached_property
    def speech(self) -> Speech:
        return speech_of(self.cues, self.duration_s)

    @cached_property
    def pauses(self) -> list[Stretch]:
        return silence.silences(self.measured.level_db) if self.measured else []

    @cached_property
    def rests(self) -> list[Stretch]:
        return stills.still_stretches(self.measured.change) if self.measured else []

    @cached_property
    def scenes(self) -> list[Stretch]:
        return stills.scenes(self.measured) if self.measured else []

    @property
    def measured_s(self) -> int:
        """The file may be shorter than the length that was given for the video."""
        return len(self.measured.change) if self.measured else 0

    @cached_property
    def soundless(self) -> str:
        """Why no silence can stand out, if none can."""
        if self.measured is None:
            return ""
        if not len(self.measured.level_db):
            return "no sound track"
        silent_s = sum(each.length_s for each in self.pauses)
        is_silent = silent_s >= SILENT_THROUGHOUT * self.measured_s
        return "no sound throughout" if is_silent else ""

    @cached_property
    def observations(self) -> list[Observation]:
        found = [*_stills(self), *_silences(self), *_fast_speech(self.speech)]
        return sorted(found, key=lambda each: each.start_s)

    @property
    def file_note(self) -> str:
        if self.measured is None:
            return self.unmeasured
        return self.soundless and f"The video has {self.soundless}."

    @property
    def notes(self) -> list[str]:
        """What is not measured, and why."""
        return [note for note in (self.file_note, "" if self.cues else NO_CAPTIONS) if note]


def observation_rows(video: str, found: Iterable[Observation]) -> list[tuple[str | float, ...]]:
    return [(video, o.kind, o.start_s, o.end_s, o.value, o.usual, o.unit) for o in found]


def length(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    minutes, rest_s = divmod(round(seconds), 60)
    return f"{minutes} min {rest_s} s" if rest_s else f"{minutes} min"


def usually_still(usual_s: float) -> str:
    return f"usually {length(usual_s)}" if usual_s else "usually moving"


def usual_pause_s(pauses: Sequence[Stretch], beside: Stretch) -> float:
    """The median of the other pauses, or 0 if they are too few for any length to be usual."""
    others_s = [each.length_s for each in pauses if not each.shared_s(beside)]
    return round(float(np.median(others_s)), 1) if len(others_s) >= 3 else 0


def usually_silent(usual_s: float) -> str:
    return f"usually {length(max(usual_s, 1))}" if usual_s else "usually none"


def _stills(content: Content) -> Iterable[Observation]:
    for still in stills.unusual_stills(content.measured) if content.measured else ():
        label = "Nearly still picture" if still.nearly else "Still picture"
        yield _lasting(STILL, still.stretch, still.usual_s, label, usually_still(still.usual_s))


def _silences(content: Content) -> Iterable[Observation]:
    pauses, duration_s = content.pauses, content.measured_s
    # Sound spills into the tenth of a second at each end.
    for each in unusually_long(pauses, duration_s, least_s=silence.LEAST_SILENCE_S - 0.25):
        usual_s = usual_pause_s(pauses, each)
        yield _lasting(SILENCE, each, usual_s, "Silence", usually_silent(usual_s))


def _lasting(kind: str, found: Stretch, usual_s: float, label: str, elsewhere: str) -> Observation:
    start_s, end_s = round(found.start_s), round(found.end_s)
    length_s = end_s - start_s
    words = label, length(length_s), elsewhere
    return Observation(kind, start_s, end_s, length_s, usual_s, "seconds", *words)


def _fast_speech(speech: Speech) -> Iterable[Observation]:
    found = pace.fast_stretches(speech)
    usual = round(pace.per_minute(speech, ~pace.seconds_in(speech, *found)) or 0)
    for each in found:
        rate = round(pace.per_minute(speech, pace.seconds_in(speech, each)) or 0)
        span_s, unit = (int(each.start_s), int(each.end_s)), f"{speech.unit} a minute"
        words = "Fast speech", f"{rate} {unit}", f"usually {usual}"
        yield Observation(FAST_SPEECH, *span_s, rate, usual, unit, *words)
