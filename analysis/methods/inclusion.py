"""Which sessions count: those with good signal, unless a researcher has decided otherwise."""

from analysis.errors import InputError

AUTOMATIC, INCLUDE, EXCLUDE = "automatic", "include", "exclude"
INCLUSIONS = (AUTOMATIC, INCLUDE, EXCLUDE)


class ExcludedError(InputError):
    """A researcher has left the session out."""


class NoSignalError(InputError):
    """The viewing has no signal of a kind that the method can read."""


class PoorSignalError(InputError):
    """None of the channels that the method reads passes the quality check."""


def overrules_quality(inclusion: str) -> bool:
    """The `anyway` of `extract_features` for a session, or an error if it must not be scored."""
    if inclusion == EXCLUDE:
        raise ExcludedError("A researcher left it out.")
    return inclusion == INCLUDE
