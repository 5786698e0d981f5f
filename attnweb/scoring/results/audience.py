"""Reads stored curves, as far as the reader's role allows."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.methods.targets import measure_of
from attnweb.base.core.files import read_bytes
from attnweb.scoring.results.models import Curves, Result, Trace
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.videos.models import Video

FROZEN_NOTE = (
    "A frozen model scored this curve. It was trained on other recordings and learnt nothing from "
    "this study's labels, so it may suit these viewers, headsets or videos less well."
)


@dataclass(frozen=True)
class Audience:
    """The traces of one video. Arrays have the shape (viewers, seconds), in `traces`' order."""

    curves: Curves
    traces: list[Trace]
    stored: Callable[[str], Floats]

    def array(self, name: str = "score") -> Floats:
        """`score`, `raw` (without baseline) or `muscle`."""
        return self.stored(name)

    @property
    def measure(self) -> str:
        return measure_of(Settings(**self.curves.result.settings).target)

    @property
    def series_names(self) -> list[str]:
        """The name of each further array: `series_0`, `series_1` and so on."""
        try:
            return [str(name) for name in self.stored("series")]
        except KeyError:
            return []

    def notes(self) -> list[str]:
        """What a reader must know beside the curve."""
        from analysis.audience.wording import curve_notes

        notes = [FROZEN_NOTE] if self.curves.result.settings.get("frozen_model") else []
        return notes + curve_notes(self.measure, self.traces)


def fewest_viewers(user: Any, study: Study) -> int:
    """The smallest audience whose average this user may see."""
    return 1 if access.has_role(user, study, Role.RESEARCHER) else study.min_viewers


def current_result(study: Study) -> Result | None:
    """The result of the study's settings. After an upgrade changes a preset, its latest result."""
    settings = settings_of(study)
    result = study.results.filter(key=settings.key).first()
    if result or study.method_settings or study.frozen_model:
        return result
    same_inputs = {"settings__channels": settings.channels, "settings__frozen_model": ""}
    return study.results.filter(method=study.method, **same_inputs).first()


def audience_of(video: Video, result: Result | None = None) -> Audience | None:
    try:
        return _load(video, result or current_result(video.study))
    except FileNotFoundError:  # A worker replaced the result between two of our reads.
        return _load(video, result or current_result(video.study))


def _load(video: Video, result: Result | None) -> Audience | None:
    curves = video.curves.filter(result=result).select_related("result").first()
    if curves is None:
        return None
    traces = list(curves.traces.select_related("session__participant"))
    stored = np.load(io.BytesIO(read_bytes(curves.file)), allow_pickle=False)
    return Audience(curves, traces, cache(stored.__getitem__)) if traces else None
