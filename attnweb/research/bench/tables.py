"""The tables of the bench, as rows of plain values for pages, JSON and CSV alike."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from analysis.errors import InputError
from attnweb.research.bench.models import Kind, Run
from attnweb.research.bench.values import in_order, written
from attnweb.research.bench.wording import TITLES, subject_of

Row = dict[str, Any]
Report = Mapping[str, Any]


def figure_cells(figures: Report) -> Row:
    """Each figure, and the ends of its 95% interval over participants."""
    cells: Row = {}
    for name in TITLES:
        lower, upper = figures["intervals"][name] or (None, None)
        cells |= {name: figures[name], f"{name}_lower": lower, f"{name}_upper": upper}
    return cells


def side_by_side(runs: Iterable[Run]) -> list[Row]:
    return [
        {"run": run.pk, "kind": run.kind, "method": subject_of(run)}
        | {"scheme": figures["scheme_title"], "n_participants": len(figures["participants"])}
        | figure_cells(figures)
        for run in runs
        if (figures := run.figures)
    ]


def _figures(report: Report) -> list[Row]:
    """The leaking figures, if any, come only under the held-out ones."""
    tested = {"chance": report["chance"], "p_value": report["p_value"]}
    rows = [{"scheme": report["scheme_title"], **figure_cells(report), **tested}]
    if leaking := report.get("leaking"):
        rows.append({"scheme": leaking["scheme"], **figure_cells(leaking), **dict.fromkeys(tested)})
    return rows


def _participants(figures: Report) -> list[Row]:
    columns = ("participant", *TITLES, "n_seconds")
    return [
        {"scheme": figures["scheme_title"]} | {name: row[name] for name in columns}
        for row in figures["participants"]
    ]


def _confusion(report: Report) -> list[Row]:
    return [
        {"scheme": report["scheme_title"], "label": label, "scored_as": other, "n_seconds": count}
        for label, counts in zip(report["classes"], report["confusion"], strict=True)
        for other, count in zip(report["classes"], counts, strict=True)
    ]


def _roc(report: Report) -> list[Row]:
    points = zip(report["roc"]["false_rate"], report["roc"]["true_rate"], strict=True)
    return [{"scheme": report["scheme_title"], "false_rate": x, "true_rate": y} for x, y in points]


def _nested(report: Report) -> list[Row]:
    return [{"scheme": report["nested"]["scheme_title"], **figure_cells(report["nested"])}]


def _settings(report: Report) -> list[Row]:
    return [
        {"scheme": report["scheme_title"]}
        | {name: written(value) for name, value in in_order(row["changes"])}
        | figure_cells(row)
        | {"winner": row["changes"] == report["winner"]["changes"], "problem": row["problem"]}
        for row in report["settings"]
    ]


def _recordings(report: Report) -> list[Row]:
    return [
        {name: each[name] for name in ("session", "participant", "date", "channel", "outlier")}
        | {"noise_interval_s": interval_s}
        | {side: each[side][place] for side in ("low_uv", "high_uv")}
        for each in report["recordings"]
        for place, interval_s in enumerate(report["noise_intervals_s"])
    ]


def _bands(report: Report) -> list[Row]:
    columns = ("band", "wavelet", "level", "highest_at_edge")
    return [{name: band[name] for name in columns} for band in report["bands"]]


def _grid(report: Report) -> list[Row]:
    return [
        {"band": band["band"], "wavelet": wavelet, "level": level, "coefficient_uv": value}
        for band in report["bands"]
        for wavelet, values in zip(report["wavelets"], band["grid"], strict=True)
        for level, value in zip(report["levels"], values, strict=True)
    ]


TABLES: dict[str, dict[str, Callable[[Report], list[Row]]]] = {
    Kind.EVALUATION: {
        "figures": _figures,
        "participants": _participants,
        "confusion": _confusion,
        "roc": _roc,
    },
    Kind.SWEEP: {
        "figures": _nested,
        "participants": lambda report: _participants(report["nested"]),
        "settings": _settings,
    },
    Kind.THRESHOLDS: {"recordings": _recordings},
    Kind.WAVELETS: {"bands": _bands, "grid": _grid},
}
TABLE_NAMES = sorted({name for tables in TABLES.values() for name in tables})


def table_of(run: Run, name: str) -> list[Row]:
    tables = TABLES[run.kind]
    if name not in tables:
        raise InputError(f"{run} has no such table. It has: {', '.join(tables)}.")
    if not run.report:
        raise InputError(f"{run} has no results: its status is {run.status}.")
    return tables[name](run.report)
