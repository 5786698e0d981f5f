"""The frozen model's file: JSON with arrays in base64, which can run no code and cannot swell."""

import base64
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.methods.classifiers import CLASSIFIERS
from analysis.methods.classifiers.base import Arrays
from analysis.methods.method import MAX_TEXT, Method
from analysis.methods.model import Model
from analysis.methods.sessions import Layout
from analysis.methods.targets import TARGETS

FORMAT, VERSION = "attnweb-model", 1
MAX_BYTES = 128 * 1024**2
MAX_COLUMNS, MAX_CLASSES, MAX_VALUE = 20_000, 200, 1e40
TYPES = {"float": "<f8", "integer": "<i8"}
SCALING = dict.fromkeys(("mean", "origin", "gain"), ("columns",))
REDUCING = {"kept": ("features",), "mixing": ("columns", "features")}


def write(model: Model, layout: Layout, n_participants: int, about: Mapping[str, Any]) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "method": model.method.to_dict(),
        "participants": n_participants,
        "classes": layout.classes,
        "trained_classes": model.classes,
        "columns": layout.columns,
        **about,
        "steps": {name: _packed(array) for name, array in model.steps.items()},
        "arrays": {name: _packed(array) for name, array in model.arrays.items()},
    }
    data = json.dumps(document, indent=1).encode()
    if len(data) > MAX_BYTES:
        raise InputError("The model is too large to save. Lower training_s or n_trees.")
    return data


def read(data: bytes, about: Mapping[str, type]) -> tuple[Model, Layout, int, dict[str, Any]]:
    """What `write` was given. `about` names its further parts: tuples of text, or plain values."""
    document = _document(data)
    try:
        layout = Layout(_texts(document["columns"]), _texts(document["classes"]))
        arrays, steps = (
            {name: _unpacked(array) for name, array in document[part].items()}
            for part in ("arrays", "steps")
        )
        method = Method.from_dict(document["method"])
        model = Model(method, _texts(document["trained_classes"]), arrays, steps)
        _check(model, layout)
        count = document["participants"]
        _require(type(count) is int and 0 < count < 10**9, "its count of viewers is wrong")
        return model, layout, count, {name: _typed(document[name], about[name]) for name in about}
    except InputError:
        raise
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        raise InputError("The model file is damaged: a part is missing or malformed.") from error


def _document(data: bytes) -> dict[str, Any]:
    if len(data) > MAX_BYTES:
        raise InputError(f"The model file is larger than {MAX_BYTES // 1024**2} MiB.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("The file is not a model that attnweb exported.")
    if document.get("version") != VERSION:
        raise InputError("The model comes from a newer attnweb. Upgrade to use it.")
    return document


def _packed(array: np.ndarray) -> dict[str, Any]:
    kind = "integer" if array.dtype.kind in "iu" else "float"
    data = base64.b64encode(array.astype(TYPES[kind]).tobytes()).decode()
    return {"type": kind, "shape": array.shape, "data": data}


def _unpacked(packed: Mapping[str, Any]) -> np.ndarray:
    array = np.frombuffer(base64.b64decode(packed["data"], validate=True), TYPES[packed["type"]])
    _require(array.size and (np.abs(array) < MAX_VALUE).all(), "it holds an impossible number")
    return array.reshape(packed["shape"])


def _typed(value: Any, kind: type) -> Any:
    if kind is tuple:
        return _texts(value)
    _require(type(value) is kind, "a part has the wrong type")
    return value


def _texts(values: Any) -> tuple[str, ...]:
    plain = isinstance(values, list) and all(
        isinstance(value, str) and len(value) <= MAX_TEXT and value.isprintable()
        for value in values
    )
    _require(plain and len(set(values)) == len(values), "a list of names is malformed")
    return tuple(values)


def _check(model: Model, layout: Layout) -> None:
    classifier, target = CLASSIFIERS[model.method.classifier], TARGETS[model.method.target]
    _require(0 < len(layout.columns) <= MAX_COLUMNS, "it has no features, or too many")
    _require(
        2 <= len(model.classes) <= len(layout.classes) <= MAX_CLASSES
        and set(model.classes) <= set(layout.classes)
        and target.classes(layout.classes) == layout.classes
        and (not model.is_personal or (target.ordered and len(model.classes) == 2)),
        "its classes do not suit its method",
    )
    reducing = {name: axes for name, axes in REDUCING.items() if name in model.steps}
    sizes = {"columns": len(layout.columns), "classes": len(model.classes)}
    if not reducing:
        sizes["features"] = sizes["columns"]
    _check_shapes(model.steps, {} if model.is_personal else SCALING | reducing, sizes)
    _check_shapes(model.arrays, classifier.shapes, sizes)
    # Scoring takes memory in proportion to these, however small the file is.
    _require(max(sizes["features"], sizes.get("units", 0)) <= MAX_COLUMNS, "it is too wide")
    kept = model.steps.get("kept", np.arange(1))
    in_range = kept.dtype.kind == "i" and kept.min() >= 0 and kept.max() < sizes["columns"]
    _require(in_range and classifier.is_sound(model.arrays, sizes), "its arrays are inconsistent")


def _check_shapes(
    arrays: Arrays, shapes: Mapping[str, tuple[str, ...]], sizes: dict[str, int]
) -> None:
    """Axes of one name must have one size. `sizes` learns those that it did not know."""
    _require(arrays.keys() == shapes.keys(), "its arrays do not suit its classifier")
    for name, axes in shapes.items():
        found = zip(axes, arrays[name].shape, strict=True)
        _require(all(sizes.setdefault(axis, n) == n for axis, n in found), f"{name} is misshapen")


def _require(holds: Any, cause: str) -> None:
    if not holds:
        raise InputError(f"The model file is damaged: {cause}.")
