from collections.abc import Iterator

from attnweb.answers.exports.zipping import zipped
from attnweb.study.studies.models import Study


def export_study(study: Study, *, layout: str) -> Iterator[bytes]:
    """The pieces of a zip, in the layout `folder` or `bids`."""
    from attnweb.answers.exports.bids import bids_members
    from attnweb.answers.exports.folder import folder_members

    return zipped({"folder": folder_members, "bids": bids_members}[layout](study))
