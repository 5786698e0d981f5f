"""Where the epochs of a viewing lie in its recording."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.features.epochs import Epochs
from analysis.recordings.recording import Channel
from analysis.recordings.timeline import Span, Timeline, blocks_of
from analysis.recordings.viewing import Viewing

SLACK_S = 1e-6


@dataclass(frozen=True, eq=False)
class Windows:
    """The video's epochs, then the low and high spans', on the recording's clock.

    `spans_s`, of shape (epochs, 2), is the play or span that holds each; NaN if never shown.
    """

    centres_s: Floats
    spans_s: Floats
    length_s: float
    n_video: int
    n_low: int

    @classmethod
    def of(cls, viewing: Viewing, length_s: float, step_s: float) -> Self:
        parts = [_in_video(viewing.timeline, step_s)]
        for state in (viewing.low, viewing.high):
            blocks = [_in_span(span, length_s, step_s) for span in blocks_of(state)]
            parts.append(np.vstack([np.empty((0, 3)), *blocks]))
        table = np.vstack(parts)
        return cls(table[:, 0], table[:, 1:], length_s, len(parts[0]), len(parts[1]))

    @property
    def runs(self) -> Ints:
        """A number for each video epoch, which changes wherever playback was not continuous."""
        opened_s = np.nan_to_num(self.spans_s[: self.n_video, 0], nan=-np.inf)
        return np.cumsum(np.append(False, opened_s[1:] != opened_s[:-1]), dtype=np.int32)

    @property
    def blocks(self) -> list[Ints]:
        """For the low and for the high epochs, the place of each one's span in time order."""
        _, places = np.unique(self.spans_s[self.n_video :, 0], return_inverse=True)
        return np.split(places.astype(np.int32), [self.n_low])

    def split(self, values: Floats) -> list[Floats]:
        """The video's, the low span's and the high span's rows."""
        return np.split(values, [self.n_video, self.n_video + self.n_low])

    def recorded(self, channel: Channel) -> Bools:
        return (self.centres_s >= channel.start_s) & (self.centres_s < channel.end_s)

    def starts_s(self, channel: Channel) -> Floats:
        """A window slides inwards at an edge, so that video and calibration share no sample."""
        first_s = np.maximum(self.spans_s[:, 0], channel.start_s)
        last_s = np.minimum(self.spans_s[:, 1], channel.end_s) - self.length_s
        centred_s = self.centres_s - self.length_s / 2
        return np.where(last_s >= first_s, np.clip(centred_s, first_s, last_s), centred_s)

    def epochs(self, channel: Channel, rows: Bools, top_hz: float) -> Epochs:
        opens_s, closes_s = self.spans_s[rows].T
        starts_s = self.starts_s(channel)[rows]
        return Epochs(channel, starts_s, self.length_s, opens_s, closes_s, top_hz)


def _in_video(timeline: Timeline, step_s: float) -> Floats:
    """Rows of centre, span start and span end. A moment seen twice counts the first time."""
    n_epochs = math.ceil(timeline.n_seconds / step_s - SLACK_S)
    video_s = np.minimum((np.arange(n_epochs) + 0.5) * step_s, timeline.duration_s - SLACK_S)
    table = np.full((n_epochs, 3), np.nan)
    for play in reversed(timeline.plays):
        shown = (video_s >= play.video_start_s) & (video_s <= play.video_end_s)
        shift_s = play.offset_s
        table[shown, 0] = video_s[shown] + shift_s
        table[shown, 1:] = play.recording_start_s, play.video_end_s + shift_s
    return table


def _in_span(span: Span, length_s: float, step_s: float) -> Floats:
    if span.end_s - span.start_s < length_s - SLACK_S:
        return np.empty((0, 3))
    n_epochs = math.floor((span.end_s - span.start_s - length_s) / step_s + SLACK_S) + 1
    centres_s = span.start_s + length_s / 2 + np.arange(n_epochs) * step_s
    return np.column_stack([centres_s, np.tile([span.start_s, span.end_s], (n_epochs, 1))])
