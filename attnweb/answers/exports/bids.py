"""The files of a BIDS dataset: one subject a participant, one task a video."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from analysis.recordings import bids
from attnweb import __version__
from attnweb.answers.exports import content
from attnweb.answers.exports.bids_conduct import action_files, playback_files
from attnweb.answers.exports.zipping import Member, stored
from attnweb.study.studies.models import Participant, Study

README = """# {name}

{description}

Exported from attnweb {version}. Each task is one video, and each recording is one viewing of it.
The events give the stretches of video that played, the calibration spans, the video's segments
and the recording's own markers. Lost samples are NaN, so a gap keeps its length.
A viewer without a recording has the events of playback alone. Each `_beh.tsv` lists what a viewer
did and said. A channel of beats or blinks is 0 between events, and at each it is 1 plus the share
of that sample which had passed.
"""


def bids_members(study: Study) -> Iterator[Member]:
    notes = [content.SIMULATED] if study.simulated else []
    videos, people = list(study.videos.all()), list(study.participants.all())
    tasks, subjects = _labels(videos), _labels(people)
    stimuli = {v.pk: tasks[v.pk] + content.video_suffix(v) for v in videos if v.playable}
    shown, recorded = set(), set()
    for session, viewing in content.viewings(study, notes):
        video = session.video
        if video.pk in tasks and session.participant_id in subjects:
            run = bids.Run(subjects[session.participant_id], tasks[video.pk], stimuli.get(video.pk))
            if viewing:
                yield from bids.viewing_files(viewing, run, [s.span for s in video.segments.all()])
            else:
                yield from playback_files(session, run)
            yield from action_files(session, run)
            if viewing or session.plays or session.actions:
                recorded.add(session.participant_id)
            if viewing.timeline.plays if viewing else session.plays:
                shown.add(video.pk)
    for video in videos:
        if video.playable and video.pk in shown:
            yield f"stimuli/{stimuli[video.pk]}", stored(video.playable)
    yield from _participants([each for each in people if each.pk in recorded], subjects)
    yield "dataset_description.json", _json(_description(study))
    about = README.format(name=study.name, description=study.description, version=__version__)
    yield "README.md", "\n".join([about, *notes])


def _labels(rows: Iterable[Any]) -> dict[int, str]:
    """BIDS labels hold letters and digits alone, and must differ in more than their case."""
    labels: dict[int, str] = {}
    taken: set[str] = set()
    for row in rows:
        label = re.sub("[^A-Za-z0-9]", "", str(row))[:40]
        while not label or label.lower() in taken:
            label += f"x{row.pk}"
        labels[row.pk] = label
        taken.add(label.lower())
    return labels


def _participants(people: list[Participant], subjects: dict[int, str]) -> Iterator[Member]:
    """Attributes get a prefix, since BIDS restricts the values of columns such as `sex`."""
    names = sorted({name for person in people for name in person.attributes})
    columns = {
        f"attribute_{i}_{re.sub('[^a-z0-9]', '', n.lower())}": n for i, n in enumerate(names, 1)
    }
    rows = ([f"sub-{subjects[p.pk]}", p.code, *map(p.attributes.get, names)] for p in people)
    yield "participants.tsv", bids.tsv([["participant_id", "code", *columns], *rows])
    described = {"code": "The participant's code in attnweb."} | columns
    yield (
        "participants.json",
        _json({key: {"Description": text} for key, text in described.items()}),
    )


def _description(study: Study) -> dict[str, Any]:
    return {
        "Name": f"SIMULATED: {study.name}" if study.simulated else study.name,
        "BIDSVersion": "1.10.0",
        "DatasetType": "raw",
        "GeneratedBy": [{"Name": "attnweb", "Version": __version__}],
    }


def _json(value: dict[str, Any]) -> str:
    return json.dumps(value, indent=2)
