"""One setting of a method: its default, its meaning and the values that it may take."""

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
        if not isinstance(self.default, tuple):
            if self._allows(value, type(self.default)):
                return type(self.default)(value)
        elif isinstance(value, list | tuple) and value:
            kind = type(self.default[0])
            if all(self._allows(each, kind) for each in value):
                if not self.limits:
                    return tuple(dict.fromkeys(value))
                if len(value) == len(self.default):
                    return tuple(kind(each) for each in value)
        raise InputError(f"The setting {name} must be {self._wanted()}, not {repr(value)[:60]}.")

    def _allows(self, value: Any, kind: type) -> bool:
        if kind is bool or isinstance(value, bool):
            return type(value) is kind
        if not self.limits:
            return isinstance(value, str) and value in self.choices
        within = isinstance(value, int | float) and self.limits[0] <= value <= self.limits[1]
        return within and kind(value) == value

    def _wanted(self) -> str:
        if isinstance(self.default, bool):
            return "true or false"
        if not self.limits:
            how_many = "a list of one or more" if isinstance(self.default, tuple) else "one"
            return f"{how_many} of: {', '.join(self.choices)}"
        if isinstance(self.default, tuple):
            what = f"a list of {len(self.default)} whole numbers"
        else:
            what = "a whole number" if isinstance(self.default, int) else "a number"
        return f"{what} from {self.limits[0]:g} to {self.limits[1]:g}"


def signal_setting(default: T, help: str, **allowed: Any) -> T:
    """A setting that acts on the signal, before the features are cached."""
    return field(default=default, metadata={"rule": Rule(default, help, True, **allowed)})


def model_setting(default: T, help: str, **allowed: Any) -> T:
    """A setting that acts on cached features."""
    return field(default=default, metadata={"rule": Rule(default, help, False, **allowed)})
