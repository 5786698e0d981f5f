"""What a folder's video has beside its scores."""

from dataclasses import dataclass
from typing import Self

from analysis.arrays import Floats
from analysis.audience.conduct import conduct_series
from analysis.audience.lanes import Lane, retention_lane
from analysis.errors import InputError
from analysis.folder.study import FolderVideo, StudyFolder
from analysis.methods.inclusion import EXCLUDE
from analysis.recordings.retention import MAX_RETENTION_BYTES, Retention, read_retention
from analysis.recordings.timeline import whole_seconds

OwnSeries = dict[str, Floats]


@dataclass(frozen=True)
class VideoLanes:
    """`series` has the arrays of each session that counts, by its place in the folder."""

    n_seconds: int
    series: dict[int, OwnSeries]
    retention: Retention | None = None

    @classmethod
    def without_signals(
        cls, folder: StudyFolder, video: FolderVideo, duration_s: float, problems: list[str]
    ) -> Self:
        series = {
            place: conduct_series(session.plays, session.actions, duration_s)
            for place, session in enumerate(folder.sessions)
            if session.video == video.name and session.inclusion != EXCLUDE
        }
        return cls(whole_seconds(duration_s), series, _retention(video, duration_s, problems))

    def __bool__(self) -> bool:
        return bool(self.retention) or any(self.series.values())

    @property
    def imported(self) -> list[Lane]:
        return [retention_lane(self.retention, self.n_seconds)] if self.retention else []


def _retention(video: FolderVideo, duration_s: float, problems: list[str]) -> Retention | None:
    if video.retention:
        try:
            with video.retention.open("rb") as file:
                data = file.read(MAX_RETENTION_BYTES + 1)
            return read_retention(data, video.retention.name, duration_s)
        except InputError as error:
            problems.append(str(error))
    return None
