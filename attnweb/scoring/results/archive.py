"""Named arrays as one NumPy archive."""

import io
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.arrays import Floats


def pack(arrays: Mapping[str, Any], *, packed: Mapping[str, Floats] | None = None) -> bytes:
    """`packed` are compressed. That suits lanes, which are mostly zeros, and not scores."""
    data = io.BytesIO()
    np.savez(data, **arrays)
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, values in (packed or {}).items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.save(file, values)
    return data.getvalue()


def unpack(data: bytes) -> dict[str, Floats]:
    return dict(np.load(io.BytesIO(data), allow_pickle=False))
