"""What a researcher can choose in an event analysis."""

from dataclasses import dataclass, fields
from typing import Any

from analysis.arrays import Bools
from analysis.errors import InputError
from analysis.events.statistics import CORRECTIONS
from analysis.methods.setting import Rule, signal_setting

MAX_CLASSES = 6
MAX_CHANNELS = 8
SHORTEST_TRIAL_S = 0.5


@dataclass(frozen=True)
class Settings:
    """Empty `classes` and `channels` take the most frequent and the most telling ones.

    `rest` is the class that band power is compared with; empty, it is found by its name.
    """

    classes: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()
    rest: str = ""

    blinks: str = signal_setting(
        "reject",
        "Reject trials that hold a blink, remove the blink from the signal, or keep it.",
        among=("reject", "remove", "keep"),
    )
    correction: str = signal_setting(
        "benjamini-hochberg", "How p-values allow for many tests.", among=tuple(CORRECTIONS)
    )
    timing_measured: bool = signal_setting(
        False, "You have measured that event times and EEG agree within 50 ms."
    )
    shortest_s: float = signal_setting(
        0.0,
        "For self-paced items: drop events shorter than this, and end each trial with its event.",
        limits=(0, 3600),
    )
    longest_s: float = signal_setting(
        0.0, "Drop events longer than this; 0 keeps all.", limits=(0, 3600)
    )
    evoked_hz: str = signal_setting(
        "0.1-20", "The pass band of evoked responses.", among=("0.1-20", "1-12", "2-8")
    )
    evoked_s: float = signal_setting(
        0.8, "How long evoked responses are followed. Late windows need 1 s.", limits=(0.6, 2)
    )
    baseline: str = signal_setting(
        "automatic",
        "Subtract the 0.1 s before each event. Automatic does so if that time is quiet.",
        among=("automatic", "subtract", "none"),
    )
    trial_s: float = signal_setting(
        0.0,
        "For band power and classifiers, cut events into trials this long; 0 decides by itself.",
        limits=(0, 600),
    )
    parts: str = signal_setting(
        "whole",
        "Classify whole trials, or also their thirds or their first 0.5 to 5 seconds.",
        among=("whole", "thirds", "first-seconds"),
    )

    def __post_init__(self) -> None:
        for name, rule in rules().items():
            object.__setattr__(self, name, rule.checked(name, getattr(self, name)))
        for name, most in (("classes", MAX_CLASSES), ("channels", MAX_CHANNELS)):
            object.__setattr__(self, name, tuple(dict.fromkeys(getattr(self, name))))
            if len(getattr(self, name)) > most:
                raise InputError(f"Name at most {most} {name}.")
        if 0 < self.trial_s < SHORTEST_TRIAL_S:
            raise InputError(f"A trial must last at least {SHORTEST_TRIAL_S} s.")
        if 0 < self.longest_s < self.shortest_s:
            raise InputError("The longest event cannot be shorter than the shortest.")

    @property
    def evoked_band_hz(self) -> tuple[float, float]:
        low, high = self.evoked_hz.split("-")
        return float(low), float(high)

    def subtracts_baseline(self, quiet_gaps: Bools) -> bool:
        """A baseline that holds the response to the event before would do harm."""
        mostly_quiet = bool(2 * quiet_gaps.sum() >= len(quiet_gaps))
        return self.baseline == "subtract" or (self.baseline == "automatic" and mostly_quiet)

    @classmethod
    def picked_from(cls, stored: dict[str, Any]) -> "Settings":
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})


def rules() -> dict[str, Rule]:
    return {each.name: each.metadata["rule"] for each in fields(Settings) if each.metadata}
