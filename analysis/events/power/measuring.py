"""A session's band power, in its trials and over the time around its events."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.events.event import Event
from analysis.events.power.filters import BANDS_HZ, BASELINE_S, band_filter, remove_running_baseline
from analysis.events.settings import SHORTEST_TRIAL_S, Settings
from analysis.events.signals import OCCIPITAL, Fault, Signals
from analysis.events.trials import Trials, Who, has_wrong_length
from analysis.features.spectrogram import FRAMES_PER_S, frame_powers
from analysis.recordings.recording import Channel
from analysis.statistics import divide

OCCIPITAL_MEAN = "occipital"
PIECE_S = 2.0
LONG_EVENT_S = 10.0
MAP_HZ = np.arange(2, 41, 2)
COURSE_STEPS = 24
MAX_COURSES = 500
MAX_TRIALS = 50_000


@dataclass(frozen=True)
class Lengths:
    """How a study's events become trials.

    `piece_s` is the length that events are cut into, or 0 to keep them whole. `instant_s` is the
    trial of an event with no duration, and `course_s` how long power is followed.
    """

    piece_s: float
    instant_s: float
    course_s: float
    lasting: bool

    @classmethod
    def suiting(cls, durations_s: Floats, gaps_s: Floats, settings: Settings) -> "Lengths":
        usual_s = float(np.median(durations_s))
        gap_s = float(np.median(gaps_s)) if len(gaps_s) else PIECE_S
        piece_s = settings.trial_s or (PIECE_S if usual_s > LONG_EVENT_S else 0.0)
        instant_s = piece_s or min(max(gap_s, SHORTEST_TRIAL_S), PIECE_S)
        return cls(piece_s, instant_s, min(max(usual_s, 3), 60), usual_s >= SHORTEST_TRIAL_S)

    @property
    def course_edges_s(self) -> Floats:
        """Bins of whole frames, counted from the onset."""
        step_s = round(self.course_s / COURSE_STEPS * FRAMES_PER_S) / FRAMES_PER_S
        return step_s * np.arange(-COURSE_STEPS // 2, np.ceil(self.course_s / step_s) + 1)


def band_trials(
    signals: Signals, events: Sequence[Event], settings: Settings, lengths: Lengths, who: Who
) -> Trials:
    """The trials for band power and classifiers, as yet without values."""
    wrong = has_wrong_length(events, settings.shortest_s, settings.longest_s)
    owners: list[Event] = []
    spans, unfit = [], []
    for event, is_wrong in zip(events, wrong, strict=True):
        instant = event.onset and event.duration_s < SHORTEST_TRIAL_S
        whole_s = lengths.instant_s if instant else event.duration_s
        length_s = lengths.piece_s or max(whole_s, SHORTEST_TRIAL_S)
        n_pieces = int(min(whole_s, signals.end_s) / length_s + 1e-6)
        if len(owners) + n_pieces > MAX_TRIALS:
            raise InputError(f"Its events make over {MAX_TRIALS} trials. Choose longer trials.")
        for start_s in event.time_s + length_s * np.arange(max(n_pieces, 1)):
            owners.append(event)
            spans.append((start_s, start_s + length_s))
            unfit.append(is_wrong or not n_pieces)
    spans_s = np.reshape(spans, (-1, 2))
    faults = signals.faults(*spans_s.T, lead_s=BASELINE_S)
    faults[np.array(unfit, dtype=bool)] = Fault.WRONG_LENGTH
    return Trials.of(owners, spans_s, faults, who).rows(np.argsort(spans_s[:, 0], kind="stable"))


def measure_power(
    signals: Signals, trials: Trials, events: Sequence[Event], lengths: Lengths, who: Who
) -> tuple[Trials, Trials]:
    """The trials with powers of shape (bands,), and events with (times, bands + map rows)."""
    events = [event for event in events if event.onset]
    events = events[:: 1 + len(events) // (MAX_COURSES * len({e.label for e in events}) or 1)]
    starts_s, ends_s = _course_bins_s(events, lengths)
    good = signals.faults(starts_s, ends_s, lead_s=BASELINE_S) == ""
    if lengths.lasting:
        good &= ends_s <= np.array([e.time_s + e.duration_s + 1e-6 for e in events])[:, None]
    powers, courses = {}, {}
    for site, channel in signals.channels.items():
        level = remove_running_baseline(channel.samples, channel.rate_hz)
        in_trials, in_bins = [], []
        for band_hz in BANDS_HZ.values():
            squared = replace(channel, samples=band_filter(level, channel.rate_hz, band_hz) ** 2)
            in_trials.append(mean_between(squared, *trials.spans_s.T))
            in_bins.append(mean_between(squared, starts_s, ends_s))
        course = np.stack([*in_bins, *_map_rows(channel, starts_s, ends_s)], axis=-1)
        powers[site] = np.column_stack(in_trials)
        courses[site] = np.where(good[..., None], course, np.nan).astype(np.float32)
    spans_s = np.column_stack([starts_s[:, 0], ends_s[:, -1]])
    around = Trials.of(events, spans_s, np.full(len(events), "", dtype=object), who)
    return replace(trials, values=_with_mean(powers)), replace(around, values=_with_mean(courses))


def mean_between(channel: Channel, starts_s: Floats, ends_s: Floats) -> Floats:
    """The mean of the samples in each span; NaN where there are none."""
    sums = np.append(0, np.cumsum(channel.samples, dtype=float))
    first, after = (
        np.clip(np.ceil((s - channel.start_s) * channel.rate_hz - 1e-6), 0, len(sums) - 1).astype(
            int
        )
        for s in (starts_s, ends_s)
    )
    return divide(sums[after] - sums[first], after - first)


def _course_bins_s(events: Sequence[Event], lengths: Lengths) -> tuple[Floats, Floats]:
    edges_s = np.array([event.time_s for event in events])[:, None] + lengths.course_edges_s
    return edges_s[:, :-1], edges_s[:, 1:]


def _map_rows(channel: Channel, starts_s: Floats, ends_s: Floats) -> list[Floats]:
    """Power in 2 Hz rows of the spectrogram. A frame belongs to the bin that holds its centre."""
    centres_s = np.arange(channel.start_s, channel.end_s, 1 / FRAMES_PER_S)
    powers = frame_powers(channel, centres_s)
    rows = (powers[:, hz - 2] / 4 + powers[:, hz - 1] / 2 + powers[:, hz] / 4 for hz in MAP_HZ)
    frames = (replace(channel, rate_hz=FRAMES_PER_S, samples=row) for row in rows)
    return [mean_between(row, starts_s, ends_s) for row in frames]


def _with_mean(values: dict[str, Floats]) -> dict[str, Floats]:
    """Alpha is strongest at the back of the head, so those channels are also taken together."""
    back = [values[site] for site in OCCIPITAL if site in values]
    return ({OCCIPITAL_MEAN: np.mean(back, axis=0)} if back else {}) | values
