from attnweb.base.core.files import delete_with_files
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """A kept zip, and the problems listed for it, may hold the sessions that are being deleted."""
    if session_ids:
        delete_with_files(study.imports.filter(finished=True))
