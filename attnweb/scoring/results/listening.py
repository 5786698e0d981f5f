"""The work that each change to a study calls for."""

from attnweb.scoring.results import scheduling
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Segment, Video
from attnweb.study.viewings.models import Session


def heard(change: object) -> None:
    match change:
        case Session():
            scheduling.prepare(change)
        case Video():
            scheduling.prepare_all(change.study, video=change)
        case Study():
            scheduling.prepare_all(change)
        case Segment():  # Labels train the model, and leave the features as they are.
            scheduling.request_analysis(change.video.study)
