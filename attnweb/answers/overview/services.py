from collections.abc import Sequence
from pathlib import Path

from analysis.errors import InputError
from attnweb.answers.moments.dropping import split_captions, try_captions
from attnweb.base.accounts.models import User
from attnweb.collect.imports.services import queue_import
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import create_study, update_study
from attnweb.study.videos.services import add_video

NO_VIDEO = "Drop one video, with or without its captions, or one zip of a study folder."


def start_study(
    *, owner: User, files: Sequence[Path], study: Study | None = None
) -> tuple[Study, list[str]]:
    """A study that is named after its first video or zip, and why any captions were left out.

    An upload in parts needs its `study` beforehand, so an empty one may be given.
    """
    main, captions = split_captions(files, refusal=NO_VIDEO)
    if study and (study.videos.exists() or study.imports.exists()):
        raise InputError(f"{study} has been started already.")
    name = main.stem.replace("_", " ").strip()[:120] or main.name[:120]
    study = update_study(study, name=name) if study else create_study(owner=owner, name=name)
    if main.suffix.lower() == ".zip":
        queue_import(study, files=[main])
        return study, [f"{each.name} was not used: captions go with a video." for each in captions]
    video = add_video(study=study, files=[main], name=name)
    return study, try_captions(video=video, files=captions)
