"""A private folder in which a library finds a header and its data, and nothing else.

A header names its data files, and a library opens whatever it names. So the library is only ever
given a header that we wrote, naming files that we chose.
"""

import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def staged(header_name: str, header: str, files: Mapping[str, Path]) -> Iterator[Path]:
    """The path of `header`, beside `files` under their new names."""
    with tempfile.TemporaryDirectory(prefix="attnweb-") as name:
        folder = Path(name)
        (folder / header_name).write_text(header, encoding="utf-8")
        for new_name, path in files.items():
            try:
                (folder / new_name).symlink_to(path.resolve())
            except OSError:  # Windows allows links only to some users
                shutil.copyfile(path, folder / new_name)
        yield folder / header_name
