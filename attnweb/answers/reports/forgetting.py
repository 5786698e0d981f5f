from attnweb.answers.reports.models import Clip
from attnweb.base.core.files import delete_with_files
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """A clip's edges were found from these viewers too."""
    if session_ids:
        delete_with_files(Clip.objects.filter(video__study=study))
