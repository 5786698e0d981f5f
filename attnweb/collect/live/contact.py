"""The last seconds of a viewing's signal, judged, for the fit check and the observer."""

from contextlib import suppress
from typing import Any

from analysis.errors import InputError
from analysis.recordings.browser.chunk import STRAP
from analysis.recordings.browser.runs import Run
from attnweb.base.core.api import json_values
from attnweb.collect.live.chunks import latest_run
from attnweb.collect.live.models import Visit

N_CHUNKS = 6
WAITING: dict[str, Any] = {
    "verdict": "waiting",
    "advice": "Waiting for the signal.",
    "sensors": [],
    "blinks_s": [],
    "signal_uv": [],
    "rate_hz": None,
}


def contact_of(visit: Visit) -> dict[str, Any]:
    run = latest_run(visit, N_CHUNKS) if visit.streaming and not visit.sensorless else None
    return contact_in(run, silent=bool(visit.state.get("silent")))


def contact_in(run: Run | None, *, silent: bool = False) -> dict[str, Any]:
    return _with_strap(WAITING if silent else _of_headset(run), run) if run else WAITING


def _of_headset(run: Run) -> dict[str, Any]:
    from analysis.recordings.browser.fit import judge_fit

    fit = None
    with suppress(InputError):
        fit = judge_fit(run)
    if fit is None:
        return WAITING
    return {
        "verdict": fit.contact.verdict,
        "advice": fit.contact.advice,
        "sensors": [{"name": name, "verdict": each.verdict} for name, each in fit.sensors.items()],
        "blinks_s": [round(time_s, 2) for time_s in fit.blinks_s],
        "signal_uv": json_values(fit.signal_uv, 1),
        "rate_hz": fit.rate_hz,
    }


def _with_strap(headset: dict[str, Any], run: Run) -> dict[str, Any]:
    """Beside a headset, the worse verdict of the two counts."""
    from analysis.recordings.browser.fit import ORDER, judge_strap

    if (strap := judge_strap(run)) is None:
        return headset
    sensors = [*headset["sensors"], {"name": "Heart-rate strap", "verdict": strap.verdict}]
    verdict, advice = strap.verdict, strap.advice
    if run.device != STRAP:
        verdict = min(headset["verdict"], verdict, key=ORDER.index)
        advice = f"{headset['advice']} {advice}"
    return headset | {"verdict": verdict, "advice": advice, "sensors": sensors}
