"""How the columns of the results are titled and written on a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analysis.events.results import Results
from analysis.events.statistics import ALPHA, Row
from analysis.events.verdicts import Outcome, outcome_of

CLASS, TEXT, P_VALUE, EFFECT = "class", "text", "p", "effect"
EFFECTS = {
    "class": "classes, in level",
    "window": "windows, whatever the class",
    "window × class": "classes, in shape",
    "group": "groups, in level",
    "class × group": "groups, in their classes' levels",
    "window × group": "groups, in shape",
    "window × class × group": "groups, in their classes' shapes",
}
# A title, and one of the kinds above or a format that is filled from the whole row.
COLUMNS = {
    "participant": ("Viewer", TEXT),
    "channel": ("Channel", TEXT),
    "band": ("Band", TEXT),
    "window": ("Window", TEXT),
    "effect": ("Difference between", EFFECT),
    "classes": ("Classes", TEXT),
    "part": ("Part", TEXT),
    "features": ("Features", TEXT),
    "feature": ("Feature", TEXT),
    "scheme": ("Tested", TEXT),
    "test": ("Test", TEXT),
    "held_out": ("Held out", TEXT),
    "label": ("Class", CLASS),
    "first": ("First", CLASS),
    "second": ("Second", CLASS),
    "n": ("n", "{n}"),
    "n_trials": ("Trials", "{n_trials}"),
    "n_kept": ("Kept", "{n_kept}"),
    "lost_share": ("Lost", "{lost_share:.0%}"),
    "blink": ("Blink", "{blink}"),
    "bad_signal": ("Bad signal", "{bad_signal}"),
    "too_large": ("Too large", "{too_large}"),
    "not_recorded": ("Not recorded", "{not_recorded}"),
    "wrong_length": ("Wrong length", "{wrong_length}"),
    "r": ("r", "{r:.2f}"),
    "signal_to_noise": ("Signal to noise", "{signal_to_noise:.1f}"),
    "auc": ("AUC", "{auc:.2f}"),
    "mean": ("Mean", "{mean:+.2f}"),
    "mean_range": ("95% interval", "{lower:+.2f} to {upper:+.2f}"),
    "difference": ("Second minus first", "{difference:+.2f}"),
    "t": ("t", "{t:.2f}"),
    "f": ("ANOVA", "F({df_effect:.3g}, {df_error:.0f}) = {f:.2f}"),
    "rest_power": ("Rest power", "{rest_power:.2f}"),
    "task_power": ("Task power", "{task_power:.2f}"),
    "trial_counts": ("Trials (rest, task)", "{n_rest}, {n_task}"),
    "change_percent": ("Change", "{change_percent:+.0f}%"),
    "change_range": ("95% interval", "{lower:+.0f}% to {upper:+.0f}%"),
    "n_lower": ("Lower for", "{n_lower} of {n}"),
    "balanced_accuracy": ("Balanced accuracy", "{balanced_accuracy:.0%}"),
    "accuracy_range": ("95% interval", "{lower:.0%} to {upper:.0%}"),
    "chance": ("Chance", "{chance:.0%}"),
    "rank_accuracy": ("Rank accuracy", "{rank_accuracy:.0%}"),
    "p_value": ("p", P_VALUE),
    "p_corrected": ("Corrected p", P_VALUE),
}


@dataclass(frozen=True)
class Shown:
    """Headers and cells are pairs of a text and whether it is a number."""

    name: str
    headers: list[tuple[str, bool]]
    rows: list[tuple[list[tuple[str, bool]], Outcome]]
    judged: bool
    n_tests: int | None


def shown(results: Results, name: str, rows: Sequence[Row], columns: str) -> Shown:
    """Each row comes with the outcome of its test."""
    keys = columns.split()
    numeric = [COLUMNS[key][1] not in (TEXT, CLASS, EFFECT) for key in keys]
    cells = [[_cell(results, row, key) for key in keys] for row in rows]
    verdicts = [outcome_of(row) for row in rows]
    return Shown(
        name,
        list(zip((COLUMNS[key][0] for key in keys), numeric, strict=True)),
        [(list(zip(c, numeric, strict=True)), v) for c, v in zip(cells, verdicts, strict=True)],
        "significant" in results.tables[name]["columns"],
        rows[0].get("n_tests") if rows else None,
    )


def _cell(results: Results, row: Row, key: str) -> str:
    kind = COLUMNS[key][1]
    known: dict[str, Any] = {name: value for name, value in row.items() if value is not None}
    try:
        if kind == P_VALUE:
            return _p_text(known[key])
        if kind == EFFECT:
            return EFFECTS[known[key]]
        if kind in (TEXT, CLASS):
            return results.title(known[key]) if kind == CLASS else known[key]
        return kind.format_map(known).replace("-", "−")
    except KeyError:
        return "–"


def _p_text(p_value: float) -> str:
    """One that fails its test never rounds down to one that passes."""
    printed = max(p_value, ALPHA + 0.001) if p_value > ALPHA else p_value
    return "< 0.001" if printed < 0.001 else f"{printed:.3f}"
