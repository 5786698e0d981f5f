"""What goes on in a folder's video: from its file, and from captions of the same name beside it."""

from collections.abc import Callable
from dataclasses import replace

from analysis.audience.captions import MAX_CAPTION_BYTES, Cue, read_captions
from analysis.audience.content.measured import Measured
from analysis.audience.content.observations import Content
from analysis.audience.content.observed import observe_moments
from analysis.audience.summary import VideoSummary
from analysis.errors import InputError
from analysis.folder.study import FolderVideo

MeasuredOf = Callable[[FolderVideo], Measured | None]


def with_observed(
    summary: VideoSummary, video: FolderVideo, measured_of: MeasuredOf | None, problems: list[str]
) -> VideoSummary:
    """What cannot be read is added to `problems`. A video without moments is not measured."""
    if not summary.listed:
        return summary
    content = Content(len(summary.curve.n))
    try:
        content = replace(content, measured=measured_of(video) if measured_of else None)
    except InputError as error:
        problems.append(str(error))
    try:
        content = replace(content, cues=_cues_beside(video))
    except InputError as error:
        problems.append(str(error))
    return replace(summary, cues=content.cues, observed=observe_moments(content, summary.listed))


def _cues_beside(video: FolderVideo) -> list[Cue]:
    for path in (video.file.with_suffix(each) for each in (".vtt", ".srt")) if video.file else ():
        if path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                return read_captions(file.read(MAX_CAPTION_BYTES + 1), path.name)
    return []
