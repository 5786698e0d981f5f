"""What stands in for segments in a video where nobody drew any."""

from itertools import pairwise
from typing import Any

import numpy as np

from analysis.audience.evidence.weighing import holds
from analysis.audience.phrases import clock
from analysis.recordings.timeline import Segment
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.segments.services import scene_cuts_s
from attnweb.scoring.results.selection import select
from attnweb.study.videos.models import Video

MOST_SCENES = 10


def dips_and_scenes(video: Video, user: Any) -> list[Segment]:
    """A scene that is mostly one dip would only say the same again."""
    dips = _dips(video, user)
    return dips + [
        scene for scene in _scenes(video) if all(_share(dip, scene) < 0.7 for dip in dips)
    ]


def _share(dip: Segment, scene: Segment) -> float:
    overlap_s = min(dip.end_s, scene.end_s) - max(dip.start_s, scene.start_s)
    return overlap_s / (scene.end_s - scene.start_s)


def _dips(video: Video, user: Any) -> list[Segment]:
    """Where any lane says that the video lost people."""
    selection = select(video, user=user)
    moments = weighed_of(selection)[0].listed if selection and selection.has_answer else []
    losses = [each for each in moments if (holds(each) < 0 if each.lane else each.kind == "dip")]
    return [Segment(each.start_s, each.end_s, f"Dip at {clock(each.start_s)}") for each in losses]


def _scenes(video: Video) -> list[Segment]:
    """The shortest are joined, since each further segment makes every test stricter."""
    if not (cuts_s := scene_cuts_s(video)):
        return []
    end_s = video.known_duration_s()
    edges_s = [0.0, *(cut_s for cut_s in cuts_s if cut_s < end_s), end_s]
    while len(edges_s) > MOST_SCENES + 1:
        del edges_s[1 + int(np.argmin(np.subtract(edges_s[2:], edges_s[:-2])))]
    return [
        Segment(start_s, end_s, f"Scene at {clock(start_s)}")
        for start_s, end_s in pairwise(edges_s)
    ]
