"""Adding a cut with its captions, and what is left to do before it can be compared."""

from collections.abc import Sequence
from pathlib import Path

from attnweb.answers.moments.dropping import split_captions, try_captions
from attnweb.study.questionnaires.models import Questionnaire
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video

ONE_VIDEO = "Drop one video, with or without its captions."


def add_cut(
    *, previous_cut: Video, files: Sequence[Path], name: str = ""
) -> tuple[Video, list[str]]:
    """The new cut, and why its captions were left out, if they were."""
    film, captions = split_captions(files, refusal=ONE_VIDEO)
    cut = add_video(study=previous_cut.study, name=name, files=[film], previous_cut=previous_cut)
    return cut, try_captions(video=cut, files=captions)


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
