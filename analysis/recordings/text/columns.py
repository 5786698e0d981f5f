"""The columns of a table of samples, as arrays."""

import csv
import io
import re
from collections.abc import Iterable
from typing import IO, TYPE_CHECKING, Any, cast

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.source import Source
from analysis.tables.layout import SPACES, Layout, to_number

if TYPE_CHECKING:
    from pandas import DataFrame, Series

MOST_UNREADABLE = 0.2


class Table:
    """Some columns of a text file, by position. Rows that are blank in all of them are dropped."""

    def __init__(
        self,
        source: Source,
        numbers: Iterable[int | None],
        texts: Iterable[int | None] = (),
        *,
        layout: Layout | None = None,
        skip: int = 0,
    ) -> None:
        """`layout` replaces the one that was found; `skip` leaves out its first rows."""
        as_text = [index for index in texts if index is not None]
        wanted = sorted({index for index in numbers if index is not None} | set(as_text))
        limits.check_channels(len(wanted) // 2)  # a signal may come with a column for its quality
        self.layout = layout or source.layout
        self.n_unreadable = 0
        self.frame = _load(source, self.layout, skip, wanted, as_text)

    def __len__(self) -> int:
        return len(self.frame)

    def numbers(self, index: int) -> Floats:
        """NaN where a cell is empty or is not a number."""
        if self.frame[index].dtype.kind not in "fiu":
            self.frame[index] = self._convert(index)
        return cast(Floats, self.frame[index].to_numpy(np.float64))

    def _convert(self, index: int) -> Floats:
        """Numbers from a column that a spreadsheet formatted, or in which some cells are words."""
        codes, cells = self.frame[index].factorize()
        texts = [str(cell).strip() for cell in cells.tolist()]
        numbers = [to_number(text, self.layout.decimal) if text else np.nan for text in texts]
        unreadable = np.array([*(number is None for number in numbers), False])[codes]
        if unreadable.sum() > max(MOST_UNREADABLE * len(codes), 2):
            raise InputError(
                f"its column “{self.layout.names[index]}” holds cells that are not numbers. "
                "Save it with plain numbers, or choose another column."
            )
        self.n_unreadable += int(unreadable.sum())
        return np.array([*numbers, None], np.float64)[codes]

    def keep_filled(self, columns: list[int]) -> Bools:
        """Drop the rows that are blank in all these columns, and say which were kept."""
        kept = ~np.isnan(self.numbers(columns[0]))
        if not kept.all():
            kept = np.any([~np.isnan(self.numbers(at)) for at in columns], axis=0)
            self.frame = self.frame[kept]
        return kept

    def texts(self, index: int) -> "Series":
        return self.frame[index]

    def filled(self, index: int) -> list[tuple[int, str]]:
        """The row and text of each cell that is not empty."""
        column = self.frame[index]
        rows = np.flatnonzero(column.notna().to_numpy())
        cells = zip(rows.tolist(), column.iloc[rows].tolist(), strict=True)
        return [(row, text) for row, cell in cells if (text := str(cell).strip())]

    @property
    def problems(self) -> list[str]:
        if not self.n_unreadable:
            return []
        return [f"{self.n_unreadable} cell(s) are not numbers, and count as missing."]


def _load(
    source: Source, layout: Layout, skip: int, wanted: list[int], as_text: list[int]
) -> "DataFrame":
    import pandas as pd

    if not layout.rows:
        raise InputError("it has a header but no samples. Check that the recording was started.")
    if not wanted or wanted[-1] >= layout.width:
        raise InputError("its rows have fewer columns than its format needs. Export it again.")
    with _open_at_data(source, layout.n_above, skip) as file:
        frame = pd.read_csv(
            _Headed(file, layout.delimiter, layout.width),
            sep=r"\s+" if layout.delimiter == SPACES else layout.delimiter,
            decimal=layout.decimal or ".",
            usecols=wanted,
            index_col=False,
            encoding_errors="replace",
            dtype=dict.fromkeys(map(str, as_text), object),
            skipinitialspace=True,
            # A stray quotation mark would otherwise swallow the rest of the file.
            quoting=csv.QUOTE_MINIMAL if b'"' in source.head else csv.QUOTE_NONE,
        )
    frame.columns = wanted
    labels = wanted[0] in as_text and not re.search(r"\d:\d", " ".join(layout.cells(wanted[0])))
    last = frame.iloc[-1, 0] if len(frame) > 1 and not labels else None
    if isinstance(last, str) and not any(map(str.isdigit, last)):
        frame = frame.iloc[:-1]  # a total or a closing remark
    return frame.dropna(how="all") if frame[wanted[0]].hasnans else frame


def _open_at_data(source: Source, n_above: int, skip: int) -> IO[Any]:
    """UTF-8 stays as bytes, which the parser reads fastest."""
    top = source.head.decode(source.encoding or "utf-8", "replace")
    file: IO[Any]
    if source.encoding == "utf-8" and "\n" in top and not re.search(r"\r[^\n]", top):
        file = source.path.open("rb")
    else:
        # Lines may end in CR CR LF, which only the untranslated form shows as one line end.
        newline = "\n" if "\r\r\n" in top else ""
        file = source.path.open(encoding=source.encoding, errors="replace", newline=newline)
    for _ in range(n_above):
        file.readline()
    while skip and (line := _as_bytes(file.readline())):
        skip -= bool(line.strip(b',;\t\r\n "'))
    return file


def _as_bytes(data: str | bytes) -> bytes:
    return data.encode() if isinstance(data, str) else data


class _Headed(io.BufferedIOBase):
    """The data under a header of our own, so that short and long rows keep their columns."""

    def __init__(self, file: IO[Any], delimiter: str, width: int) -> None:
        self.file = file
        self.header = (delimiter.join(map(str, range(width))) + "\n").encode()

    def readable(self) -> bool:
        return True

    def read(self, size: Any = -1) -> bytes:
        header, self.header = self.header, b""
        return header + _as_bytes(self.file.read(size))

    read1 = read
