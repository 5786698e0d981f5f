"""Scoring a study folder with no database, for `analyze` and `evaluate`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.folder.load import load_viewing
from analysis.folder.study import FolderSession, FolderVideo, StudyFolder
from analysis.methods.extract import extract_features
from analysis.methods.inclusion import overrules_quality
from analysis.methods.method import Method
from analysis.methods.scoring import StudyScores, Viewer, score_study
from analysis.methods.targets import labels_for
from analysis.recordings.options import ReadOptions


@dataclass(frozen=True)
class FolderScores:
    """`viewers` are those with a trace in `scores`. `problems` name each file that has none."""

    viewers: list[Viewer]
    scores: StudyScores
    problems: list[str]
    target: str = "attention"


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
    viewers, problems = [], list(folder.problems)
    for video in folder.videos:
        audience = [(i, s) for i, s in enumerate(folder.sessions) if s.video == video.name]
        try:
            duration_s = duration_of(video) if audience else 0.0
        except InputError as error:
            problems.append(str(error))
            continue
        for place, session in audience:
            named = ""
            try:
                viewing = load_viewing(session, duration_s, options)
                named = _named(session)  # Errors from reading name their file already.
                anyway = overrules_quality(session.inclusion)
                features = extract_features(viewing, method, channels, anyway=anyway)
            except InputError as error:
                problems.append(f"{named}{error}")
                continue
            problems += [f"{named}{note}" for note in features.notes]
            segments = labels_for(method.target, session.ratings, video.segments)
            viewers.append(Viewer(str(place), session.participant, video.name, features, segments))
    return viewers, problems


def score_folder(
    folder: StudyFolder,
    method: Method,
    channels: Sequence[str] = (),
    options: ReadOptions | None = None,
    duration_of: Callable[[FolderVideo], float] = stated_duration_s,
) -> FolderScores:
    """One bad recording never stops the others. It is an error only if none can be scored."""
    viewers, problems = folder_viewers(folder, method, channels, options, duration_of)
    scores = score_study(viewers, method)
    problems += [f"{_named(folder.sessions[int(k)])}{why}" for k, why in scores.problems.items()]
    if not scores.traces:
        raise nothing_usable(folder, problems)
    scored = [viewer for viewer in viewers if viewer.key in scores.traces]
    return FolderScores(scored, scores, problems, method.target)


def nothing_usable(folder: StudyFolder, problems: Sequence[str]) -> InputError:
    cause = problems[0] if problems else "sessions.csv lists no session."
    more = f" ({len(problems) - 1} more problems follow it.)" if len(problems) > 1 else ""
    return InputError(f"No session of {folder.name} can be scored. {cause}{more}")


def _named(session: FolderSession) -> str:
    return f"{session.recordings[0].files[0].name}: "
