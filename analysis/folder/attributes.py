"""The attributes that a table of sessions gives its participants."""

from collections.abc import Iterable, Mapping

from analysis.folder.sessions import FolderSession
from analysis.tables.headers import column_key


def attributes_by_participant(
    sessions: Iterable[FolderSession],
) -> tuple[dict[str, dict[str, str]], list[str]]:
    """A participant has one value of each, so the last row wins. Also returns the problems."""
    found: dict[str, dict[str, str]] = {}
    varying: dict[str, dict[str, None]] = {}
    for session in sessions:
        own = found.setdefault(session.participant, {})
        for key, value in session.attributes.items():
            if own.get(key, value) != value:
                varying.setdefault(key, {})[session.participant] = None
            own[key] = value
    return found, [
        f"The rows of {next(iter(codes))}{f' and {len(codes) - 1} more' * (len(codes) > 1)} differ "
        f"in “{key}”. It is an attribute of the viewer, so only the last row's value is kept."
        for key, codes in varying.items()
    ]


def merge_attributes(
    code: str, stored: Mapping[str, str], new: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]:
    """The stored attributes with the new ones over them, and a sentence for each that changes."""
    merged, changes = dict(stored), []
    spelt = {column_key(key): key for key in stored}
    for name, value in new.items():
        key = name if name in stored else spelt.get(column_key(name), name)
        if str(stored.get(key, "")) not in ("", value):
            changes.append(f"{code}: {key} was “{stored[key]}”, and is now “{value}”.")
        merged[key] = value
    return merged, changes
