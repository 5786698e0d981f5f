"""Everything, apart from the data, that decides a study's scores."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from analysis.errors import InputError
from attnweb.base.core.digest import digest
from attnweb.study.studies.models import Study

if TYPE_CHECKING:
    from analysis.methods.method import Method


@dataclass(frozen=True)
class Settings:
    method_settings: dict[str, Any]
    channels: list[str]
    frozen_model: str = ""

    @cached_property
    def method(self) -> "Method":
        from analysis.methods.method import Method

        return Method.from_dict(self.method_settings)

    @property
    def target(self) -> str:
        """Known without loading the pipeline, which pages have no other use for."""
        return str(self.method_settings.get("target", "attention"))

    @property
    def key(self) -> str:
        return digest(self.to_dict())

    @property
    def feature_family(self) -> str:
        """Equal for settings that can share cached features."""
        return digest([self.method.feature_key, self.channels])

    def changed(self, changes: dict[str, Any]) -> "Settings":
        """Without any frozen model, whose settings cannot change."""
        return Settings(self.method.changed(changes).to_dict(), self.channels)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def settings_of(study: Study) -> Settings:
    from analysis.methods.presets import get_method

    method = study.method_settings or get_method(study.method).to_dict()
    return Settings(method, study.channel_names, study.frozen_model.name or "")


def keeps_first_default(study: Study) -> bool:
    """Whether the study is still scored as it was before `default` read the whole headset."""
    from analysis.methods.presets import FIRST_DEFAULT

    return study.method_settings == FIRST_DEFAULT.to_dict() and not study.frozen_model


def chosen_settings(
    study: Study,
    *,
    method: str = "",
    channels: str | None = None,
    changes: Mapping[str, Any] | None = None,
) -> Settings:
    """A preset or else the study's own settings, with the study's channels unless others come."""
    from analysis.methods.presets import get_method

    base = get_method(method) if method else settings_of(study).method
    names = study.channel_names if channels is None else Study(channels=channels).channel_names
    return Settings(tuned(base, changes or {}).to_dict(), names)


def tuned(method: "Method", changes: Mapping[str, Any]) -> "Method":
    if changes.keys() & {"name", "summary"}:
        raise InputError("A method's name and summary are not settings, and cannot be changed.")
    return method.changed(changes)
