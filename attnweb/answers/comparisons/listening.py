from attnweb.answers.comparisons.aligning import request_alignment
from attnweb.study.videos.playable import Playable


def heard(change: object) -> None:
    if isinstance(change, Playable):
        for new in (change.video, *change.video.next_cuts.all()):
            if new.previous_cut:
                request_alignment(new.previous_cut, new)
