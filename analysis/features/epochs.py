"""What a feature family receives, and what it must provide.

A family's second argument is typed by a protocol that names the few settings it reads. Any object
with those attributes will do, and the pipeline passes its `Method`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeAlias, TypeVar

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.recording import Channel, Kind

# Names, and values of shape (epochs, names). NaN marks what could not be measured.
Columns: TypeAlias = tuple[Sequence[str], Floats]
NoSettings: TypeAlias = object
S_contra = TypeVar("S_contra", contravariant=True)


class Taper(Protocol):
    @property
    def hann(self) -> bool: ...


@dataclass(frozen=True, eq=False)
class Epochs:
    """Windows of `length_s` on a cleaned channel that has no NaN, unless it lists beats.

    Each window belongs to a play or calibration span, from `span_starts_s` to `span_ends_s`. A
    family that looks further than its window must stay inside that span. `top_hz` is half the rate
    that the device delivered, whatever the channel was resampled to.
    """

    channel: Channel
    starts_s: Floats
    length_s: float
    span_starts_s: Floats
    span_ends_s: Floats
    top_hz: float

    def cut(self) -> Floats:
        """A copy of the samples of every window, shape (epochs, samples)."""
        samples, rate_hz = self.channel.samples, self.channel.rate_hz
        width = round(self.length_s * rate_hz)
        if len(samples) < width:
            samples = np.pad(samples, (0, width - len(samples)), mode="edge")
        firsts = np.rint((self.starts_s - self.channel.start_s) * rate_hz).astype(np.intp)
        windows = np.lib.stride_tricks.sliding_window_view(samples, width)
        return windows[np.clip(firsts, 0, len(windows) - 1)]


@dataclass(frozen=True)
class Family(Generic[S_contra]):
    """`least_s` is the window that the family takes when the method's is shorter.

    An ECG family that is `from_beats` needs only their times, and so reads listed beats too.
    """

    kind: Kind
    compute: Callable[[Epochs, S_contra], Columns]
    least_s: float = 0.0
    from_beats: bool = False

    def reads(self, kind: Kind) -> bool:
        return kind == self.kind or (self.from_beats and kind == Kind.BEATS)


def tapered(epochs: Epochs, method: Taper) -> Floats:
    """The windows, under a periodic Hann window if the method asks for one."""
    windows = epochs.cut()
    if method.hann:
        windows *= np.hanning(windows.shape[1] + 1)[:-1].astype(windows.dtype)
    return windows
