"""A method is frozen settings for the one pipeline."""

import hashlib
import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, fields, replace
from importlib import import_module
from typing import Any, Self

from analysis.errors import InputError
from analysis.features.eight_statistics import STATISTICS
from analysis.features.families import FAMILIES
from analysis.methods.setting import Rule, model_setting, signal_setting

FORMAT = 1
MAX_TEXT = 500
# Overlapping windows are copied, so this bounds the memory that a recording takes.
MAX_OVERLAP = 30
# While they are off, these are not written out, so that stored features and results still match.
_OPTIONAL = ("most_channels", "paired_channels", "least_weight")
WAVELETS = (
    *("bior1.3", "bior1.5", "bior3.3", "bior3.9", "bior5.5"),
    *(f"{family}{order}" for family in ("coif", "sym", "db") for order in range(1, 6)),
    "dmey",
)


def _names(module: str, registry: str) -> Callable[[], Collection[str]]:
    """Looked up late, because the registries' own modules import `Method`."""
    return lambda: getattr(import_module(f"analysis.methods.{module}"), registry)


@dataclass(frozen=True)
class Method:
    """`summary` is one sentence for users. The other fields follow the pipeline's order."""

    name: str
    summary: str = ""

    all_eeg: bool = signal_setting(False, "With no channels named, use every EEG channel.")
    any_signal: bool = signal_setting(False, "Carry on with whichever signals a viewing has.")
    remove_blinks: bool = signal_setting(False, "Take out blinks, drift and mains hum.")
    ica_component: int = signal_setting(
        0, "Drop this independent component: 1 is the most like blinks, 0 none.", limits=(0, 64)
    )
    rate_hz: int = signal_setting(0, "Resample EEG to this rate; 0 keeps it.", limits=(0, 1024))
    band_pass: bool = signal_setting(False, "Keep only 2 to 40 Hz.")
    band_pass_filter: str = signal_setting(
        "butterworth", "How the band-pass is done.", among=("butterworth", "dft")
    )
    remove_spikes: bool = signal_setting(False, "Zero each half-wave that passes a threshold.")
    spike_low_uv: float = signal_setting(-37.4, "The lower spike threshold.", limits=(-5000, -1))
    spike_high_uv: float = signal_setting(30.8, "The upper spike threshold.", limits=(1, 5000))

    window_s: float = signal_setting(1.0, "The length of an epoch.", limits=(0.25, 60))
    step_s: float = signal_setting(1.0, "The time between epochs.", limits=(0.25, 60))
    hann: bool = signal_setting(False, "Taper each epoch with a Hann window.")

    families: tuple[str, ...] = signal_setting(("bands",), "The feature families.", among=FAMILIES)
    statistics: tuple[str, ...] = signal_setting(
        STATISTICS, "The statistics of the gradient and wavelet families.", among=STATISTICS
    )
    gradient_depth: int = signal_setting(2, "The highest difference taken.", limits=(0, 6))
    wavelet: str = signal_setting("bior3.9", "The wavelet family's wavelet.", among=WAVELETS)
    wavelet_levels: tuple[int, ...] = signal_setting(
        (6, 5, 4, 3, 2, 1), "The wavelet family's level for each band.", limits=(1, 10)
    )

    epochs_averaged: int = model_setting(1, "Neighbouring epochs averaged.", limits=(1, 60))
    per_viewer: str = model_setting(
        "none",
        "How each viewer's features are put on a common scale.",
        among=_names("per_viewer", "PER_VIEWER"),
    )
    normalise: bool = model_setting(False, "Scale each feature to RMS 1 over the training set.")
    standardise: bool = model_setting(False, "Give each feature mean 0 and SD 1 in training.")
    reduction: str = model_setting(
        "none",
        "How features are selected or combined, inside each fold.",
        among=_names("reductions", "REDUCTIONS"),
    )
    n_kept: int = model_setting(40, "The features that a reduction keeps.", limits=(1, 10_000))
    bins_averaged: int = model_setting(
        5, "The neighbouring bins in each frequency average.", limits=(1, 90)
    )

    target: str = model_setting(
        "attention", "What the labels mean.", among=_names("targets", "TARGETS")
    )
    training_s: int = model_setting(
        0, "Seconds of each class taken from each person; 0 takes all.", limits=(0, 100_000)
    )
    classifier: str = model_setting(
        "knn-mean", "The classifier.", among=_names("classifiers", "CLASSIFIERS")
    )
    k: int = model_setting(25, "The neighbours that the kNN rules consult.", limits=(1, 500))
    penalty: float = model_setting(1.0, "How strongly weights are shrunk.", limits=(1e-4, 1e6))
    n_trees: int = model_setting(50, "The trees in a forest.", limits=(1, 1000))
    max_folds: int = model_setting(
        100, "With more viewers, hold them out in this many groups.", limits=(2, 10_000)
    )

    steady_s: float = model_setting(
        0.0, "Smooth, expecting a change about this often; 0 does not smooth.", limits=(0, 600)
    )
    baseline: str = model_setting(
        "double", "How calibration sets a viewer's threshold.", among=("none", "single", "double")
    )
    least_weight: float = model_setting(
        1.0, "The weight of a viewer whose calibration shows nothing.", limits=(0.1, 1)
    )

    most_channels: int = signal_setting(
        0, "With none named, use up to this many good EEG channels; 0 uses one.", limits=(0, 64)
    )
    paired_channels: int = signal_setting(
        0, "Add what each two of this many EEG channels share; 0 adds nothing.", limits=(0, 8)
    )

    def __post_init__(self) -> None:
        for text in (self.name, self.summary):
            if not isinstance(text, str) or len(text) > MAX_TEXT or not text.isprintable():
                raise InputError("A method's name and summary must be short, plain text.")
        for name, rule in rules().items():
            object.__setattr__(self, name, rule.checked(name, getattr(self, name)))
        if 0 < self.rate_hz < 64:
            raise InputError("The setting rate_hz must be 0, or 64 or more.")
        if self.window_s > MAX_OVERLAP * self.step_s:
            raise InputError(f"The setting window_s must be at most {MAX_OVERLAP} times step_s.")

    @property
    def feature_key(self) -> str:
        """Equal for two methods if, and only if, they can share cached features."""
        names = {name for name, rule in rules().items() if rule.shapes_features}
        shaping = {name: value for name, value in self.to_dict().items() if name in names}
        return hashlib.sha256(json.dumps([FORMAT, shaping]).encode()).hexdigest()[:24]

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A copy with other values for some settings, which may come from a user."""
        known = {each.name for each in fields(self)}
        if unknown := [str(name)[:40] for name in changes if name not in known]:
            raise InputError(f"No setting is named {unknown[0]}. There are: {', '.join(rules())}.")
        return replace(self, **changes)

    def settings(self) -> dict[str, Any]:
        """Every setting's value, as JSON holds it."""
        values = {name: getattr(self, name) for name in rules()}
        return {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}

    def to_dict(self) -> dict[str, Any]:
        off = [name for name in _OPTIONAL if getattr(self, name) == getattr(Method, name)]
        written = {name: value for name, value in self.settings().items() if name not in off}
        return {"format": FORMAT, "name": self.name, "summary": self.summary, **written}

    @classmethod
    def from_dict(cls, stored: Any) -> Self:
        """Settings that are absent take their defaults, so older stored methods keep working."""
        if not isinstance(stored, dict) or "name" not in stored:
            raise InputError("A method's settings must be an object that has a name.")
        if stored.get("format", FORMAT) != FORMAT:
            raise InputError("These settings come from a newer attnweb. Upgrade to use them.")
        return cls("").changed({name: v for name, v in stored.items() if name != "format"})


def rules() -> dict[str, Rule]:
    """Every setting's default, meaning and allowed values, for forms and documentation."""
    return {each.name: each.metadata["rule"] for each in fields(Method) if each.metadata}
