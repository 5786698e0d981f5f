"""Times, figures and names as text."""

import math


def clock(seconds: float) -> str:
    """`1:05`, or `1:01:05` from an hour on."""
    minutes, second = divmod(round(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


def points(score: float, *, signed: bool = False) -> str:
    if math.isnan(score):
        return "–"
    value = round(100 * score)
    return (f"{value:+}" if signed and value else str(value)).replace("-", "−")


def beside(value: float, bar: float, digits: int = 2) -> str:
    """A figure that is read against `bar`. It gains digits rather than be rounded onto it."""
    while value != bar and round(value, digits) == bar:
        digits += 1
    return f"{value:.{digits}f}"


def count(n: int, noun: str) -> str:
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"


def one_line(text: str, width: int) -> str:
    """A user's text without line breaks or control characters, cut to `width`."""
    line = " ".join("".join(char if char.isprintable() else " " for char in text).split())
    return line if len(line) <= width else line[: width - 3] + "..."
