"""A trained model that can score another study."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analysis.errors import InputError
from analysis.methods import model_file
from analysis.methods.method import Method
from analysis.methods.model import Model, check_classes, train
from analysis.methods.sessions import Layout, Viewer, layout_of, lesson_of, prepare
from analysis.methods.trace import Trace, make_trace

SEEN = (
    "The saved model was trained on this viewer's labelled seconds, so it cannot score them "
    "fairly. Let the study train itself instead."
)
NOTHING_SHARED = "This viewing has none of the signals that the saved model was trained on."
_ABOUT: dict[str, type] = {"simulated": bool, "origin": str, "channels": tuple, "seen": tuple}


@dataclass(frozen=True, eq=False)
class FrozenModel:
    """`seen` holds fingerprints of the sessions of those whose labelled seconds trained it.

    `origin` is a random id by which the site that trained the model knows its copies.
    """

    model: Model
    layout: Layout
    channels: tuple[str, ...]
    n_participants: int
    seen: frozenset[str]
    simulated: bool = False
    origin: str = ""

    @property
    def method(self) -> Method:
        """Extract the features that the model is to score with this."""
        return self.model.method

    def describe(self) -> dict[str, Any]:
        return {
            "method": self.method.name,
            "settings": self.method.to_dict(),
            "classes": list(self.layout.classes),
            "channels": list(self.channels),
            "n_participants": self.n_participants,
            "n_features": len(self.layout.columns),
            "holds_epochs": "points" in self.model.arrays,
        }

    def score(
        self, viewers: Sequence[Viewer], method: Method
    ) -> tuple[dict[str, Trace], dict[str, str]]:
        """Traces and problems by key. A viewer's own calibration still counts; labels do not."""
        if method.feature_key != self.method.feature_key:
            raise InputError(f"The saved model needs the features of its own {self.method.name}.")
        traces, problems, model = {}, {}, self.model
        for own in prepare(viewers, self.method, self.layout):
            seen = any(session.viewer.features.fingerprint in self.seen for session in own)
            for session in own:
                trace = make_trace(session, self.method, model.adapted, own=model.is_personal)
                if trace and np.isfinite(trace.score).any() and not seen:
                    traces[session.viewer.key] = trace
                else:
                    problems[session.viewer.key] = SEEN if seen else NOTHING_SHARED
        return traces, problems

    def to_bytes(self) -> bytes:
        about = {name: getattr(self, name) for name in _ABOUT} | {"seen": sorted(self.seen)}
        return model_file.write(self.model, self.layout, self.n_participants, about)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read a file from anywhere. It is only data, and all of it is checked."""
        model, layout, n_participants, about = model_file.read(data, _ABOUT)
        about["seen"] = frozenset(about["seen"])
        return cls(model, layout, n_participants=n_participants, **about)


def freeze(viewers: Sequence[Viewer], method: Method) -> FrozenModel:
    """Train one model on all of a study's calibration spans and labelled segments."""
    layout = layout_of(viewers, method)
    check_classes(method, layout)
    people = prepare(viewers, method, layout)
    lessons = [lesson_of(own, method) for own in people]
    model = train(lessons, method, layout)
    if not (model and lessons and model.adapted(lessons[0].rows(np.arange(0)))):
        raise InputError(
            "There is nothing to save yet. The study needs low and high calibration spans, "
            "or labelled segments of two kinds."
        )
    labelled = [own for own in people if any(session.is_labelled for session in own)]
    return FrozenModel(
        model=model,
        layout=layout,
        channels=tuple(sorted({name for each in viewers for name in each.features.channels})),
        n_participants=sum(len(lesson) > 0 for lesson in lessons),
        seen=frozenset(session.viewer.features.fingerprint for own in labelled for session in own),
    )
