"""Everything, apart from the data, that decides a study's scores."""

import hashlib
import json
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from attnweb.studies.models import Study

if TYPE_CHECKING:
    from analysis.methods.method import Method


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()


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
