"""What the page of an analysis shows: one of three parts, for one channel and band."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from analysis.events import wording
from analysis.events.power.filters import BANDS_HZ
from analysis.events.results import Results
from analysis.events.verdicts import Evoked
from attnweb.research.events.columns import Shown, shown

PARTS = {"evoked": "Evoked responses", "power": "Band power", "classifiers": "Classifiers"}
TESTED = "p_value p_corrected"
LOSSES = "label n_trials n_kept lost_share blink bad_signal too_large not_recorded wrong_length"
BEST_FEATURES = 12


def page_of(results: Results, query: Mapping[str, Any]) -> dict[str, Any]:
    about = results.about
    part = _chosen(query, "part", PARTS, "power" if about["timing_warning"] else "evoked")
    build = {"evoked": _evoked, "power": _power, "classifiers": _classifiers}[part]
    content = build(results, query)
    content["charts"] |= {
        "titles": [[label, results.title(label)] for label in about["classes"]],
        "unit": about["unit"],
    }
    losses = results.rows("losses", analysis="evoked" if part == "evoked" else "band power")
    return content | {
        "about": about,
        "parts": PARTS,
        "part": part,
        "part_template": f"events/{part}.html",
        "rest": results.title(about["classes"][0]),
        "losses": shown(results, "losses", losses, LOSSES),
        "table_names": list(results.tables),
    }


def _chosen(query: Mapping[str, Any], name: str, among: Any, default: str) -> str:
    return query[name] if query.get(name) in among else default


def _tables(results: Results, columns: Mapping[str, str], **wanted: str) -> dict[str, Shown]:
    return {n: shown(results, n, results.rows(n, **wanted), keys) for n, keys in columns.items()}


def _evoked(results: Results, query: Mapping[str, Any]) -> dict[str, Any]:
    channels: Sequence[str] = results.about["channels"]
    channel = _chosen(query, "channel", channels, Evoked.strongest(results).channel)
    columns = {
        "odd_even": f"label n_trials r signal_to_noise {TESTED}",
        "amplitudes": f"window label mean mean_range n t {TESTED}",
        "anova": f"effect f {TESTED}",
        "window_anova": f"window f {TESTED}",
        "post_hoc": "window first second difference test p_value",
        "detection": f"participant label n_trials held_out auc {TESTED}",
    }
    return {
        "answers": [wording.evoked_answer(results, channel)],
        "checks": wording.evoked_checks(results, channel),
        "channels": channels,
        "channel": channel,
        "tables": {
            name: replace(table, judged=False) if results.about["timing_warning"] else table
            for name, table in _tables(results, columns, channel=channel).items()
        },
        "charts": {"averages": results.rows("averages", channel=channel)},
    }


def _power(results: Results, query: Mapping[str, Any]) -> dict[str, Any]:
    channels = results.about["power_channels"]
    wanted = {
        "channel": _chosen(query, "channel", channels, channels[0]),
        "band": _chosen(query, "band", BANDS_HZ, "alpha"),
    }
    people = f"participant label rest_power task_power change_percent trial_counts f {TESTED}"
    group = f"band label change_percent change_range n_lower t {TESTED}"
    drawn = ("power", "desynchronisation", "time_frequency")
    return wanted | {
        "answers": wording.power_answers(results, **wanted),
        "channels": channels,
        "bands": BANDS_HZ,
        "tables": _tables(results, {"power": people}, **wanted)
        | _tables(results, {"power_group": group}, channel=wanted["channel"]),
        "charts": {name: results.rows(name, **wanted) for name in drawn},
    }


def _classifiers(results: Results, query: Mapping[str, Any]) -> dict[str, Any]:
    rows, singles = results.rows("classifiers"), results.rows("single_features")
    varying = " ".join(k for k in ("classes", "part") if len({row[k] for row in rows}) > 1)
    figures = f"scheme balanced_accuracy accuracy_range chance n {TESTED}"
    best = sorted(singles, key=lambda row: row["chance"] - row["balanced_accuracy"])[:BEST_FEATURES]
    columns = f"{varying} features {figures.replace('chance', 'chance rank_accuracy')}"
    return {
        "answers": [wording.classifier_answer(results)],
        "tables": {
            "classifiers": shown(results, "classifiers", rows, columns),
            "single_features": shown(
                results, "single_features", best, f"{varying} features feature {figures}"
            ),
        },
        "charts": {"classifiers": rows, "correlations": results.rows("correlations")},
    }
