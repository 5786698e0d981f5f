"""What goes on in a video, for its pages, its report and the API alike."""

from collections.abc import Iterable
from functools import lru_cache

from django.core.files.storage import default_storage

from analysis.audience.captions import read_captions
from analysis.audience.content.measured import Measured
from analysis.audience.content.observations import Content
from analysis.audience.content.observed import Observed, observe_moments
from analysis.audience.moments import Moment
from attnweb.answers.segments.measuring import was_given_up
from attnweb.study.videos.models import Video

MEASURED, MEASURING, FAILED, NO_FILE = STATES = ("measured", "measuring", "failed", "no_file")
WHY_UNMEASURED = {
    MEASURING: "Picture and sound are being measured.",
    FAILED: "Picture and sound could not be measured. Try again on the Segments page.",
    NO_FILE: "Add the video's file to measure picture and sound.",
}


def observe(video: Video, moments: Iterable[Moment]) -> list[Observed]:
    """One for each moment, in order."""
    moments = list(moments)
    return observe_moments(content_of(video), moments) if moments else []


def content_of(video: Video) -> Content:
    stored = Video.objects.filter(pk=video.pk)
    measured, captions = stored.values_list("scene_cuts__measured", "captions__file").get()
    why = "" if measured else WHY_UNMEASURED[_unmeasured_state(video)]
    return _content(video.duration_s or 0, measured, captions, why)


def state_of(video: Video) -> str:
    """One of `STATES`."""
    return MEASURED if content_of(video).measured else _unmeasured_state(video)


def _unmeasured_state(video: Video) -> str:
    if video.status in (Video.Status.NO_FILE, Video.Status.FAILED):
        return NO_FILE
    return FAILED if was_given_up(video) else MEASURING


@lru_cache(maxsize=16)
def _content(duration_s: float, measured: str | None, captions: str | None, why: str) -> Content:
    """A stored file never changes and its name is never used again, so this cannot go stale."""
    arrays = Measured.from_bytes(_read(measured)) if measured else None
    cues = read_captions(_read(captions), "The captions") if captions else []
    return Content(duration_s, arrays, cues, why)


def _read(name: str) -> bytes:
    with default_storage.open(name) as file:
        return file.read()
