"""What each kind of run's page shows. `charts` goes to the page's script."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import Any

from analysis.evaluation.wording import guess_for
from attnweb.research.bench.models import Kind, Run
from attnweb.research.bench.values import changes_text, in_order, written
from attnweb.research.bench.wording import MEANINGS, TITLES, sweep_warnings, verdict

Context = dict[str, Any]
MOST_PLOTTED = 40


def tiles(figures: Mapping[str, Any]) -> list[Context]:
    return [
        {"name": name, "title": title, "meaning": MEANINGS[name]}
        | {"value": figures[name], "interval": figures["intervals"][name]}
        | {"guess": guess_for(name, figures) if "chance" in figures else None}
        for name, title in TITLES.items()
    ]


def _evaluation(run: Run, report: Context) -> Context:
    leaking = report.get("leaking")
    confusion = [
        (label, [(count, count / sum(counts)) for count in counts])
        for label, counts in zip(report["classes"], report["confusion"], strict=True)
        if sum(counts)
    ]
    return {
        "verdict": verdict(report),
        "tiles": tiles(report),
        "leak_pairs": list(zip(tiles(report), tiles(leaking), strict=True)) if leaking else [],
        "confusion": confusion,
        "charts": {"roc": [roc_of(run)], "people": _people(report, "auc")},
    }


def roc_of(run: Run) -> Context | None:
    roc = (run.report or {}).get("roc")
    return roc and roc | {"name": str(run)}


def _people(figures: Mapping[str, Any], name: str) -> Context:
    """Where nobody has two classes, only the span accuracy is known for each person."""
    rows = figures["participants"]
    name = name if any(row[name] is not None for row in rows) else "span_accuracy"
    known = sorted((row for row in rows if row[name] is not None), key=lambda row: row[name])
    return {
        "title": TITLES[name],
        "mean": figures[name],
        "chance": 0.5 if name == "auc" else None,
        "codes": [row["participant"] for row in known],
        "values": [row[name] for row in known],
    }


def _sweep(run: Run, report: Context) -> Context:
    by, nested, winner = report["by"], report["nested"], report["winner"]["changes"]
    rows = [
        row | {"winner": row["changes"] == winner, "value": row[by], "tiles": tiles(row)}
        | {"text": changes_text(_varied(run, row["changes"]))}
        for row in report["settings"]
    ]  # fmt: skip
    rows.sort(key=lambda row: (bool(row["problem"]), not row["winner"], -(row["value"] or 0)))
    tried = [row for row in rows if not row["problem"]]
    effects = _effects(run, tried)
    ranking = [
        {name: row[name] for name in ("text", "value", "winner")}
        | {"interval": row["intervals"][by]}
        for row in tried[:MOST_PLOTTED]
    ]
    return {
        "by": TITLES[by],
        "rows": rows,
        "best": rows[0],
        "n_problems": len(rows) - len(tried),
        "n_plotted": len(ranking),
        "warnings": sweep_warnings(report),
        "tiles": tiles(nested),
        "nested_value": nested[by],
        "effects": effects,
        "idle": [each["name"] for each in effects if _is_idle(each)],
        "charts": {
            "ranking": {"title": TITLES[by], "nested": nested[by], "rows": ranking},
            "effects": {"title": TITLES[by], "settings": effects},
            "people": _people(nested, "auc"),
        },
    }


def _varied(run: Run, changes: Mapping[str, Any]) -> Context:
    """A unit's changes in the grid's terms, which may be the thresholds' distance and centre."""
    low, high = changes.get("spike_low_uv", 0), changes.get("spike_high_uv", 0)
    spikes = {
        "spike_distance_uv": round(high - low, 2),
        "spike_centre_uv": round((high + low) / 2, 2),
    }
    return {name: (spikes | dict(changes))[name] for name in run.options["grid"]}


def _effects(run: Run, rows: list[Context]) -> list[Context]:
    """For each setting that varies, the figures that each of its values got."""
    effects = []
    for name, asked in in_order(run.options["grid"]):
        found: dict[str, list[float]] = defaultdict(list, {written(each): [] for each in asked})
        for row in rows:
            found[written(_varied(run, row["changes"])[name])].append(row["value"])
        values = [
            {"text": t, "all": each, "mean": fmean(each)} for t, each in found.items() if each
        ]
        if len(values) > 1:
            effects.append({"name": name, "values": values})
    return effects


def _is_idle(effect: Context) -> bool:
    return len({tuple(sorted(value["all"])) for value in effect["values"]}) == 1


def _thresholds(run: Run, report: Context) -> Context:
    recordings = report["recordings"]
    return {
        "outliers": [each for each in recordings if each["outlier"]],
        "n_undated": sum(not each["dated"] for each in recordings),
        "n_dates": len({each["date"] for each in recordings}),
        "charts": {"thresholds": report},
    }


def _wavelets(run: Run, report: Context) -> Context:
    return {
        "levels": ", ".join(map(str, report["changes"]["wavelet_levels"])),
        "unused": "wavelet" not in run.settings.method.families,
        "charts": {"wavelets": report},
    }


PAGES: dict[str, Callable[[Run, Context], Context]] = {
    Kind.EVALUATION: _evaluation,
    Kind.SWEEP: _sweep,
    Kind.THRESHOLDS: _thresholds,
    Kind.WAVELETS: _wavelets,
}


def page_of(run: Run) -> Context:
    return PAGES[run.kind](run, run.report) | {"report": run.report} if run.report else {}
