"""One setting of a method: its default, its meaning and the values that it may take."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, TypeVar

from analysis.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class Rule:
    """`shapes_features` is true where a change means reading the signal again."""

    default: Any
    help: str
    shapes_features: bool
    limits: tuple[float, float] | None = None
    among: Collection[str] | Callable[[], Collection[str]] = ()

    @property
    def choices(self) -> list[str]:
        return list(self.among() if callable(self.among) else self.among)

    def checked(self, name: str, value: Any) -> Any:
        """The value in its one proper type, so that equal settings give equal keys."""
        if isinstance(self.default, bool):
            if isinstance(value, bool):
                return value
            wanted = "true or false"
        elif self.limits:
            if self._is_number(value, *self.limits):
                return type(self.default)(value)
            kind = "a whole number" if isinstance(self.default, int) else "a number"
            wanted = f"{kind} from {self.limits[0]:g} to {self.limits[1]:g}"
        elif isinstance(self.default, tuple):
            if isinstance(value, list | tuple) and value and all(v in self.choices for v in value):
                return tuple(dict.fromkeys(value))
            wanted = f"a list of one or more of: {', '.join(self.choices)}"
        elif value in self.choices:
            return value
        else:
            wanted = f"one of: {', '.join(self.choices)}"
        raise InputError(f"The setting {name} must be {wanted}, not {repr(value)[:60]}.")

    def _is_number(self, value: Any, lowest: float, highest: float) -> bool:
        if isinstance(value, bool) or not isinstance(value, int | float):
            return False
        whole = isinstance(self.default, int)
        return lowest <= value <= highest and not (whole and value != math.floor(value))


def signal_setting(default: T, help: str, **allowed: Any) -> T:
    """A setting that acts on the signal, before the features are cached."""
    return field(default=default, metadata={"rule": Rule(default, help, True, **allowed)})


def model_setting(default: T, help: str, **allowed: Any) -> T:
    """A setting that acts on cached features."""
    return field(default=default, metadata={"rule": Rule(default, help, False, **allowed)})
