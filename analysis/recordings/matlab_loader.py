"""The variables of a MATLAB file, of version 5 or 7.3 (HDF5).

The libraries that read them are compiled, and a damaged file can crash them. So they run in a
process of their own, this module, which hands the variables back as JSON and NumPy files.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.recordings import limits

LEAST_TIME_S, SLOWEST_BYTES_PER_S = 120, 1e6
LONGEST_LIST = 1000
ARRAY = "$array"
DAMAGED = "it is damaged or cut short. Copy or save it again."
# These fields of EEGLAB's hold people's names and paths, or are slow to load and of no use here.
IGNORED = [
    *("history", "comments", "subject", "filepath", "icaact", "etc", "urevent", "epoch"),
    *("urchanlocs", "chaninfo", "urchan", "ref", "theta", "radius", "X", "Y", "Z"),
    *("sph_theta", "sph_phi", "sph_radius"),
]


def load_variables(path: Path, names: Sequence[str]) -> dict[str, Any]:
    """Those of the named variables that are there. Structs become dicts."""
    with tempfile.TemporaryDirectory(prefix="attnweb-") as folder:
        try:
            output = subprocess.run(
                [sys.executable, "-m", __name__, str(path.resolve()), folder, *names],
                cwd=Path(__file__).parents[2],
                capture_output=True,
                check=True,
                timeout=LEAST_TIME_S + path.stat().st_size / SLOWEST_BYTES_PER_S,
            ).stdout
        except subprocess.SubprocessError as error:
            raise InputError(DAMAGED) from error
        answer = json.loads(
            output, object_hook=lambda d: np.load(Path(folder, d[ARRAY])) if ARRAY in d else d
        )
    if "refusal" in answer:
        raise InputError(answer["refusal"])
    return dict(answer["variables"])


def _answer(path: Path, folder: Path, names: list[str]) -> dict[str, Any]:
    import h5py
    from pymatreader import read_mat

    try:
        if h5py.is_hdf5(path):
            _check_hdf5(path)
    except InputError as error:
        return {"refusal": str(error)}
    found = read_mat(str(path), variable_names=names, ignore_fields=IGNORED)
    return {"variables": {name: _plain(found[name], folder) for name in names if name in found}}


def _plain(value: Any, folder: Path) -> Any:
    if isinstance(value, np.ndarray) and value.size > LONGEST_LIST and value.dtype.kind in "fiu":
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as file:
            np.save(file, value, allow_pickle=False)
        return {ARRAY: Path(file.name).name}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {
            key: _plain(v, folder)
            for key, v in value.items()
            if key.isidentifier() and key not in IGNORED
        }
    if isinstance(value, list | tuple):
        return [_plain(item, folder) for item in value]
    return value if isinstance(value, str | int | float) else None


def _check_hdf5(path: Path) -> None:
    """HDF5 can link to other files, keep its data in them, or state any size. MATLAB does none."""
    import h5py

    with h5py.File(path, "r") as file:
        links: list[tuple[str, Any]] = []
        file.visititems_links(lambda name, link: links.append((name, link)))
        outside = not all(isinstance(link, h5py.HardLink) for _, link in links)
        n_values = 0
        for item in () if outside else (file[name] for name, _ in links):
            if isinstance(item, h5py.Dataset):
                outside = outside or item.is_virtual or bool(item.external)
                n_values += item.size or 0
    if outside:
        raise InputError("it refers to other files. Save it again from MATLAB.")
    limits.check_count(n_values)


if __name__ == "__main__":
    json.dump(_answer(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]), sys.stdout)
