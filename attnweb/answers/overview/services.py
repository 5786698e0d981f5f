from collections.abc import Sequence
from pathlib import Path

from analysis.errors import InputError
from attnweb.answers.moments.services import set_captions
from attnweb.base.accounts.models import User
from attnweb.collect.imports.services import queue_import
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import create_study, update_study
from attnweb.study.videos.services import add_video

CAPTIONS = (".srt", ".vtt")
NO_VIDEO = "Drop one video, with or without its captions, or one zip of a study folder."


def start_study(
    *, owner: User, files: Sequence[Path], study: Study | None = None
) -> tuple[Study, list[str]]:
    """A study that is named after its first video or zip, and why any captions were left out.

    An upload in parts needs its `study` beforehand, so an empty one may be given.
    """
    captions = [file for file in files if file.suffix.lower() in CAPTIONS]
    others = [file for file in files if file not in captions]
    if len(others) != 1 or len(captions) > 1:
        raise InputError(NO_VIDEO)
    if study and (study.videos.exists() or study.imports.exists()):
        raise InputError(f"{study} has been started already.")
    name = others[0].stem[:120]
    study = update_study(study, name=name) if study else create_study(owner=owner, name=name)
    if others[0].suffix.lower() == ".zip":
        queue_import(study, files=others)
        return study, [f"{each.name} was not used: captions go with a video." for each in captions]
    video = add_video(study=study, files=others)
    try:
        if captions:
            set_captions(video=video, files=captions)
    except InputError as error:
        return study, [f"The captions were not added. {error}"]
    return study, []
