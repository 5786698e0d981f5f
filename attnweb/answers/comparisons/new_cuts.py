"""Adding a cut with its captions, and what is left to do before it can be compared."""

from collections.abc import Sequence
from pathlib import Path

from analysis.errors import InputError
from attnweb.answers.moments.services import set_captions
from attnweb.study.questionnaires.models import Questionnaire
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video

CAPTIONS = (".srt", ".vtt")


def add_cut(*, previous_cut: Video, files: Sequence[Path], name: str = "") -> tuple[Video, str]:
    """The new cut, and why its captions were left out, if they were."""
    captions = [file for file in files if file.suffix.lower() in CAPTIONS]
    others = [file for file in files if file not in captions]
    if len(others) != 1 or len(captions) > 1:
        raise InputError("Drop one video, with or without its captions.")
    cut = add_video(study=previous_cut.study, name=name, files=others, previous_cut=previous_cut)
    try:
        if captions:
            set_captions(video=cut, files=captions)
    except InputError as error:
        return cut, f"The captions were not added. {error}"
    return cut, ""


def question_notes(old: Video, new: Video) -> list[str]:
    """Where the questions that were written for the old cut will not serve the new one."""
    asked = Questionnaire.objects.filter(study=old.study, active=True)
    notes = []
    if not asked.filter(video=new).exists():
        notes += [
            f"“{each}” is asked only for the old cut, so viewers of the new one will not get it."
            for each in asked.filter(video=old)
        ]
    return notes + [
        f"“{each}” ties questions to the same seconds in both cuts. Check that they still fit."
        for each in asked.filter(video=None)
        if each.current.questions.exclude(start_s=None).exists()
    ]
