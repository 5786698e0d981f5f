"""Which column a heading means, when people type it nearly as it is documented."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache

SECONDS = re.compile(r"_(in_)?(s|secs?|seconds?)$")
OTHER_UNITS = re.compile(r"_?(in_)?(ms|msecs?|milliseconds?|mins?|minutes?|frames?|samples?)$")
SHORTEST_GUESSED = 5
OTHER_WORDS = {"block", "blocks", "click", "clicks", "lock", "decoding", "recoding", "detention"}
SYNONYMS = {
    **dict.fromkeys(("begin", "from", "onset"), "start"),
    **dict.fromkeys(("stop", "to", "until", "finish"), "end"),
    **dict.fromkeys(("lo", "dull"), "low"),
    **dict.fromkeys(("hi", "engaging"), "high"),
    "length": "duration",
}
# The pages' word for a column that keeps its older name.
ALIASES = {"participant": "viewer"}


def tidy(cell: str) -> str:
    visible = re.sub("[\ufeff\u200b]", "", cell)
    return unicodedata.normalize("NFC", visible).replace("\xa0", " ").strip()


def column_key(name: str) -> str:
    """`Video start (s)` and `video_start_s` are the same column."""
    return re.sub(r"[\s_()\[\]-]+", "_", tidy(name).lower()).strip("_")


def respelt(keys: Sequence[str], known: Sequence[str]) -> dict[str, str]:
    """The `keys` that can only mean one of the `known` columns, which is not there otherwise.

    They differ from it in separators, a plural, or how seconds are written: `low_start`,
    `LowStartSec` and `low start time (seconds)` are `low_start_s`. `viewer` is `participant`.
    """
    found, unknown = {}, [key for key in keys if key not in known]
    for column in (column for column in known if column not in keys):
        alike = _spelling(column, unknown) or _spelling(ALIASES.get(column, column), unknown)
        if len(alike) == 1:
            found[alike.pop()] = column
    return found


def _spelling(column: str, keys: Sequence[str]) -> set[str]:
    return {key for key in keys if _bare(key) in _spellings(column)}


def lacks_unit(key: str, column: str) -> bool:
    """Whether a heading that is read as this column of seconds fails to say seconds."""
    return column.endswith("_s") and _bare(key).removesuffix("time") in (_bare(column[:-2]), "")


def near_misses(keys: Iterable[str], missing: Sequence[str]) -> dict[str, str]:
    """The `keys` that look like a slip for one of the `missing` columns, with that column."""
    return {
        key: column
        for key in keys
        for column in reversed(missing)
        if _is_near(key, column) or (column in ALIASES and _is_near(key, ALIASES[column]))
    }


def is_slip(typed: str, meant: str) -> bool:
    """Whether at most one letter is added, dropped or changed, or two are swapped."""
    if abs(len(typed) - len(meant)) > 1:
        return False
    at = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    if at is None:
        return True
    typed, meant = typed[at:], meant[at:]
    swapped = typed[1:2] + typed[0] + typed[2:]
    return meant in (typed[1:], swapped) or meant[1:] in (typed, typed[1:])


def _bare(key: str) -> str:
    return re.sub(r"[\W_]", "", key)


@cache
def _spellings(column: str) -> set[str]:
    if not column.endswith("_s"):
        return {_bare(column), _bare(column) + "s", _bare(column).removesuffix("s")}
    units = ("", "s", "sec", "secs", "second", "seconds", "ins", "inseconds")
    return {_bare(column[:-2]) + time + unit for time in ("", "time") for unit in units}


def _is_near(key: str, column: str) -> bool:
    bare, spellings = _bare(key), _spellings(column)
    if bare in spellings or bare in (_bare(column) + end for end in ("id", "name", "code", "file")):
        return True
    if column.endswith("_s") and _bare(OTHER_UNITS.sub("", key)) in spellings:
        return True
    meant = SECONDS.sub("", column).removesuffix("_spans").split("_")
    words = [SYNONYMS.get(word, word) for word in SECONDS.sub("", key).split("_")]
    if sorted(words) == sorted(meant) or (len(meant) > 1 and words[1:] == meant):
        return True
    if key in OTHER_WORDS or re.search(
        r"\d$", key
    ):  # video2 and recording_1 are columns of their own
        return False
    # One letter makes a short word another word, as it does `name` and `game`.
    if len(_bare(column)) < SHORTEST_GUESSED:
        return sorted(bare) == sorted(_bare(column)) and is_slip(bare, _bare(column))
    return any(is_slip(bare, each) for each in spellings if len(each) >= SHORTEST_GUESSED)
