"""A video and its captions, dropped together."""

from collections.abc import Sequence
from pathlib import Path

from analysis.errors import InputError
from attnweb.answers.moments.services import set_captions
from attnweb.study.videos.models import Video

CAPTIONS = (".srt", ".vtt")


def split_captions(files: Sequence[Path], *, refusal: str) -> tuple[Path, list[Path]]:
    """The one main file, and its captions if any."""
    captions = [file for file in files if file.suffix.lower() in CAPTIONS]
    others = [file for file in files if file not in captions]
    if len(others) != 1 or len(captions) > 1:
        raise InputError(refusal)
    return others[0], captions


def try_captions(*, video: Video, files: Sequence[Path]) -> list[str]:
    """Why they were left out, if they were. Bad captions must not cost a long upload."""
    try:
        if files:
            set_captions(video=video, files=files)
    except InputError as error:
        return [f"The captions were not added. {error}"]
    return []
