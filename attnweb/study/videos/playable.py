from dataclasses import dataclass

from attnweb.study.videos.models import Video


@dataclass(frozen=True)
class Playable:
    """Announced when a video's file has been checked or converted, and can be played."""

    video: Video
