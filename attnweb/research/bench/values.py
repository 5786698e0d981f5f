"""Settings as people read and type them."""

import re
from collections.abc import Mapping
from typing import Any

from analysis.errors import InputError
from analysis.features.eight_statistics import STATISTICS
from analysis.methods.method import rules

SWITCH = {"on": True, "true": True, "yes": True, "off": False, "false": False, "no": False}
ALL, ALL_BUT = "all", "all but "


def written(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if not isinstance(value, list | tuple):
        return f"{value:.12g}" if isinstance(value, float) else str(value)
    missing = [name for name in STATISTICS if name not in value]
    if len(missing) < 2:
        return ALL_BUT + missing[0] if missing else ALL
    return " + ".join(map(str, value))


def in_order(settings: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """In the pipeline's order, since PostgreSQL does not keep that of a JSON object."""
    places = {name: place for place, name in enumerate(rules())}
    return sorted(settings.items(), key=lambda item: (places.get(item[0], len(places)), item[0]))


def changes_text(changes: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} {written(value)}" for name, value in in_order(changes))


def grid_text(grid: Mapping[str, list[Any]]) -> str:
    return "\n".join(f"{name}: {', '.join(map(written, each))}" for name, each in in_order(grid))


def parse_grid(text: str) -> dict[str, list[Any]]:
    """Lines such as `window_s: 1, 2, 4`. The values are checked when the grid is expanded."""
    grid: dict[str, list[Any]] = {}
    for line in filter(str.strip, text.splitlines()):
        name, colon, values = (part.strip() for part in line.partition(":"))
        if not colon:
            raise InputError(f"Write “{name[:60]}” as a setting, a colon and the values to try.")
        typed = filter(str.strip, values.split(","))
        grid.setdefault(name, []).extend(parse_value(name, each) for each in typed)
    return grid


def parse_value(name: str, text: str) -> Any:
    """The reverse of `written`."""
    text = " ".join(text.lower().split())
    if name not in rules() or not isinstance(rules()[name].default, tuple):
        return _single(text)
    left_out = text.removeprefix(ALL_BUT)
    if name == "statistics" and (text == ALL or (left_out != text and left_out in STATISTICS)):
        return [each for each in STATISTICS if each != left_out]
    return [_single(part.strip()) for part in text.split("+")]


def _single(text: str) -> Any:
    number = text.replace("−", "-")
    if re.fullmatch(r"[+-]?[0-9]{1,15}", number):
        return int(number)
    if re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,2})?", number[:40]):
        return float(number) if len(number) <= 40 else text
    return SWITCH.get(text, text)
