"""One module per format.

Each has `matches(source) -> bool`, which looks only at the file's start, and
`read(source, options) -> Recording`. A format with several files also has
`companions(source) -> list[Path]`. Errors leave out the file's name, which the caller adds.
"""

from types import ModuleType

from analysis.recordings.formats import edf
from analysis.recordings.source import Source

# Formats with a signature come before those known only by their shape.
READERS = (edf,)


def find_reader(source: Source) -> ModuleType | None:
    return next((reader for reader in READERS if reader.matches(source)), None)
