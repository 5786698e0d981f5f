"""Scoring a study folder with no database, for `analyze` and `evaluate`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from analysis.audience.series import signal_series
from analysis.errors import InputError
from analysis.folder.lanes import VideoLanes
from analysis.folder.load import load_viewing
from analysis.folder.study import FolderSession, FolderVideo, StudyFolder
from analysis.methods.extract import extract_features
from analysis.methods.inclusion import NoSignalError, overrules_quality
from analysis.methods.method import Method
from analysis.methods.scoring import StudyScores, Viewer, score_study
from analysis.methods.targets import labels_for
from analysis.recordings.concerns import Concerns
from analysis.recordings.options import ReadOptions
from analysis.recordings.viewing import Viewing

MOST_NAMED = 3


@dataclass(frozen=True)
class FolderScores:
    """`viewers` are those with a trace in `scores`. `problems` name each file that has none."""

    viewers: list[Viewer]
    scores: StudyScores
    problems: list[str]
    target: str = "attention"
    lanes: dict[str, VideoLanes] = field(default_factory=dict)


def stated_duration_s(video: FolderVideo) -> float:
    if video.duration_s is None:
        raise InputError(f"videos.csv gives no duration_s for the video “{video.name}”.")
    return video.duration_s


def folder_viewers(
    folder: StudyFolder,
    method: Method,
    channels: Sequence[str] = (),
    options: ReadOptions | None = None,
    duration_of: Callable[[FolderVideo], float] = stated_duration_s,
) -> tuple[list[Viewer], list[str]]:
    """The usable sessions, keyed by their place in the folder, and all the folder's problems."""
    found = _Reading(folder, method, channels, options, duration_of, with_lanes=False)
    return found.viewers, [*found.problems, *found.concerns]


def score_folder(
    folder: StudyFolder,
    method: Method,
    channels: Sequence[str] = (),
    options: ReadOptions | None = None,
    duration_of: Callable[[FolderVideo], float] = stated_duration_s,
) -> FolderScores:
    """One bad recording never stops the others. It is an error only if no lane has anything."""
    found = _Reading(folder, method, channels, options, duration_of, with_lanes=True)
    viewers, problems = found.viewers, found.problems + _in_short(found.unscored)
    scores = score_study(viewers, method) if viewers else StudyScores({}, {}, ())
    problems += [f"{_named(folder.sessions[int(k)])}{why}" for k, why in scores.problems.items()]
    problems += found.concerns
    # Channels that no file has are a slip, which other lanes must not cover up.
    if not scores.traces and (not any(found.lanes.values()) or (channels and not viewers)):
        raise nothing_usable(folder, problems)
    scored = [viewer for viewer in viewers if viewer.key in scores.traces]
    return FolderScores(scored, scores, problems, method.target, found.lanes)


@dataclass
class _Reading:
    """Reads each file once. `unscored` names those that have lanes, but nothing for the method."""

    folder: StudyFolder
    method: Method
    channels: Sequence[str]
    options: ReadOptions | None
    duration_of: Callable[[FolderVideo], float]
    with_lanes: bool

    def __post_init__(self) -> None:
        self.viewers: list[Viewer] = []
        self.lanes: dict[str, VideoLanes] = {}
        self.problems, self.unscored = list(self.folder.problems), list[str]()
        self.concerns = Concerns()
        watched = {session.video for session in self.folder.sessions}
        for video in self.folder.videos:
            if video.name in watched or video.retention:
                try:
                    self._add_video(video, self.duration_of(video))
                except InputError as error:
                    self.problems.append(str(error))

    def _add_video(self, video: FolderVideo, duration_s: float) -> None:
        series = {}
        if self.with_lanes:
            lanes = VideoLanes.without_signals(self.folder, video, duration_s, self.problems)
            self.lanes[video.name], series = lanes, lanes.series
        for place, session in enumerate(self.folder.sessions):
            if session.video != video.name or not session.recordings:
                continue
            named = ""
            try:
                viewing = load_viewing(session, duration_s, self.options, self.concerns)
                named = _named(session)  # Errors from reading name their file already.
                if place in series:
                    series[place] |= signal_series(viewing)
                self._add_viewer(place, video, viewing)
            except InputError as error:
                counts = isinstance(error, NoSignalError) and series.get(place)
                (self.unscored if counts else self.problems).append(f"{named}{error}")

    def _add_viewer(self, place: int, video: FolderVideo, viewing: Viewing) -> None:
        session, method = self.folder.sessions[place], self.method
        anyway = overrules_quality(session.inclusion)
        features = extract_features(viewing.undisturbed(), method, self.channels, anyway=anyway)
        self.problems += [f"{_named(session)}{note}" for note in features.notes]
        segments = labels_for(method.target, session.ratings, video.segments)
        self.viewers.append(Viewer(str(place), session.participant, video.name, features, segments))


def _in_short(unscored: list[str]) -> list[str]:
    """A study of heart straps would otherwise get the same line for every file."""
    if len(unscored) <= MOST_NAMED:
        return unscored
    return [f"{len(unscored)} viewings have lanes but no score. The first is {unscored[0]}"]


def nothing_usable(folder: StudyFolder, problems: Sequence[str]) -> InputError:
    """Names the first problem, and the first with a recording, which a table's slip may hide."""
    later = [problem for problem in problems if problem not in folder.problems]
    causes = list(dict.fromkeys([*problems[:1], *later[:1]]))
    cause = " Also, ".join(causes) or "sessions.csv lists no viewing."
    more = f" ({n} more problems follow it.)" if (n := len(problems) - len(causes)) else ""
    return InputError(f"No viewing of {folder.name} can be scored. {cause}{more}")


def _named(session: FolderSession) -> str:
    return f"{session.recordings[0].files[0].name}: "
