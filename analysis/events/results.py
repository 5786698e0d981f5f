"""The tables of an event analysis, and their stored form."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analysis.errors import InputError
from analysis.events.signals import Fault
from analysis.events.statistics import Row

VERSION = 1
_JUDGED = "p_value p_corrected n_tests significant"
_ANOVA = f"f df_effect df_error {_JUDGED}"
_TASK = "classes part features scheme"
_ACCURACY = f"balanced_accuracy lower upper chance n t {_JUDGED}"
TABLES = {
    name: tuple(columns.split())
    for name, columns in {
        "losses": f"analysis label n_trials n_kept lost_share {' '.join(Fault)}",
        "averages": "channel label time_s mean lower upper n odd even",
        "odd_even": f"channel label n_trials r signal_to_noise {_JUDGED}",
        "amplitudes": f"channel window label mean lower upper n t {_JUDGED}",
        "anova": f"channel effect {_ANOVA}",
        "window_anova": f"channel window {_ANOVA}",
        "post_hoc": "channel window first second difference test p_value significant",
        "detection": f"participant label n_targets n_trials held_out auc {_JUDGED}",
        "power": "participant channel band label rest_power task_power change_percent "
        f"n_rest n_task {_ANOVA}",
        "power_group": "channel band label change_percent lower upper n n_lower n_clearly_lower "
        f"n_clearly_higher t {_JUDGED}",
        "desynchronisation": "channel band label time_s change_percent lower upper n",
        "time_frequency": "channel label frequency_hz time_s change_percent",
        "classifiers": f"{_TASK} {_ACCURACY} rank_accuracy rank_p_value",
        "classifier_people": f"{_TASK} participant balanced_accuracy rank_accuracy",
        "single_features": f"{_TASK} feature {_ACCURACY}",
        "correlations": f"label first second rest_r task_r difference {_JUDGED}",
    }.items()
}


@dataclass(frozen=True)
class Results:
    """`about` says what was analysed and how. Each table is its `columns` and its `rows`."""

    about: dict[str, Any]
    tables: dict[str, dict[str, list[Any]]]

    @classmethod
    def of(cls, about: Mapping[str, Any], tables: Mapping[str, Iterable[Row]]) -> Self:
        packed: dict[str, dict[str, list[Any]]] = {
            name: {
                "columns": list(columns),
                "rows": [[plain(row[c]) for c in columns] for row in tables.get(name, ())],
            }
            for name, columns in TABLES.items()
        }
        return cls(plain(about), packed)

    def rows(self, name: str, **wanted: Any) -> list[Row]:
        """The rows that have the `wanted` values, in whichever of those columns the table has."""
        columns, rows = self.tables[name]["columns"], self.tables[name]["rows"]
        checks = [(columns.index(key), value) for key, value in wanted.items() if key in columns]
        return [
            dict(zip(columns, row, strict=True))
            for row in rows
            if all(row[at] == value for at, value in checks)
        ]

    def title(self, label: str) -> str:
        """A class with what it stands for, such as `Rest (low)`."""
        meaning = self.about.get("meanings", {}).get(label)
        return f"{meaning} ({label})" if meaning else label

    def to_bytes(self) -> bytes:
        return json.dumps({"version": VERSION, **vars(self)}, separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        stored = json.loads(data)
        if stored["version"] > VERSION:
            raise InputError("A newer attnweb stored this analysis. Upgrade, or run it again.")
        return cls(stored["about"], stored["tables"])


def plain(value: Any) -> Any:
    """Fit for JSON: Python's own types, six significant digits, and null for NaN."""
    if isinstance(value, float | np.floating):
        return float(f"{value:.6g}") if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value.item() if isinstance(value, np.generic) else value
