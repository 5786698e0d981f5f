"""The variables of a MATLAB file, of version 5 or 7.3 (HDF5)."""

from collections.abc import Sequence
from typing import Any

from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.source import Source

# These fields of EEGLAB's hold people's names and paths, or are slow to load and of no use here.
IGNORED = [
    *("history", "comments", "subject", "filepath", "icaact", "etc", "urevent", "epoch"),
    *("urchanlocs", "chaninfo", "urchan", "ref", "theta", "radius", "X", "Y", "Z"),
    *("sph_theta", "sph_phi", "sph_radius"),
]


def is_matlab(source: Source) -> bool:
    return source.head.startswith(b"MATLAB ") and source.head[126:128] in (b"IM", b"MI")


def variable_names(source: Source) -> set[str]:
    if not is_matlab(source):
        return set()
    if _is_hdf5(source):
        import h5py

        with h5py.File(source.path, "r") as file:
            return set(file)
    from scipy.io import whosmat

    return {name for name, _, _ in whosmat(source.path, appendmat=False)}


def load_variables(source: Source, names: Sequence[str]) -> dict[str, Any]:
    from pymatreader import read_mat

    if _is_hdf5(source):
        _check_hdf5(source)
    return dict(read_mat(str(source.path), variable_names=list(names), ignore_fields=IGNORED))


def _is_hdf5(source: Source) -> bool:
    return source.head[512:516] == b"\x89HDF"


def _check_hdf5(source: Source) -> None:
    """HDF5 can link to other files, keep its data in them, or state any size. MATLAB does none."""
    import h5py

    with h5py.File(source.path, "r") as file:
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
