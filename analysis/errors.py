"""The error that users are meant to read."""


class InputError(ValueError):
    """Bad input. The message names the file or value, the cause and, where known, the remedy."""
