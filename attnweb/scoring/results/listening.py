"""The work that each change to a study calls for."""

from attnweb.scoring.results import scheduling
from attnweb.scoring.results.audience import current_result
from attnweb.study.questionnaires.models import Submission
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import RetentionFile, Segment, Video
from attnweb.study.viewings.models import Session


def heard(change: object) -> None:
    match change:
        case Session():
            scheduling.prepare(change)
        case Video():
            scheduling.prepare_all(change.study, video=change)
            if change.curves.exists():  # It may have only retention, and no session to prepare.
                scheduling.request_analysis(change.study)
        case Study():
            scheduling.prepare_all(change)
        case Segment():  # Labels train the model, and leave the features as they are.
            scheduling.request_analysis(change.video.study)
        case RetentionFile(video=video) | Submission(video=Video() as video):
            # These are read afresh for each page, once the video has any results.
            if not video.curves.filter(result=current_result(video.study)).exists():
                scheduling.request_analysis(video.study)
