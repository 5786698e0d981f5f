"""What a worker does for each kind of run."""

from collections.abc import Callable
from typing import Any

from analysis.errors import InputError
from analysis.evaluation import sweep
from analysis.evaluation.evaluate import evaluate
from analysis.methods.sessions import Viewer
from attnweb import __version__
from attnweb.research.bench import selecting
from attnweb.research.bench.models import Kind, Run, Unit
from attnweb.research.bench.services import inputs_of
from attnweb.scoring.results.models import FeatureSet
from attnweb.scoring.results.scoring import study_viewers
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import Settings
from attnweb.study.viewings.models import Session

FORMAT = 1


def compute(unit: Unit, lease: Lease) -> None:
    """A withdrawal deletes the jobs of every unfinished run, so none saves a leaver's data."""
    run = unit.run
    with lease.saving():
        inputs = inputs_of(run.study)
        _note_sessions(run)
    outcome = WORK[run.kind](unit, lease)
    with lease.saving():
        _note_sessions(run)
        if Run.objects.filter(pk=run.pk, report__isnull=True).exists():
            run.units.filter(pk=unit.pk).update(outcome=outcome, inputs=inputs)
            if not run.units.filter(outcome__isnull=True).exists():
                _finish(run)


def _note_sessions(run: Run) -> None:
    run.sessions.add(*Session.objects.filter(video__study=run.study).values_list("pk", flat=True))


def _finish(run: Run) -> None:
    outcomes, inputs = zip(*run.units.values_list("outcome", "inputs"), strict=True)
    report = sweep.combine(outcomes, run.options["by"]) if run.kind == Kind.SWEEP else outcomes[0]
    run.report, run.software_version = report | {"format": FORMAT}, __version__
    # Units that saw different data leave the run outdated from the start.
    run.inputs = inputs[0] if len(set(inputs)) == 1 else ""
    run.save()
    run.units.update(outcome=None)


def _evaluate(unit: Unit, lease: Lease) -> dict[str, Any]:
    run = unit.run
    viewers = study_viewers(lease, run.settings)
    if not viewers:
        raise _nothing_usable(run, run.settings)
    report = evaluate(viewers, run.settings.method, **run.options, progress=_second_half(lease))
    return report | {"notes": _left_out(run, viewers) + report["notes"]}


def _try_setting(unit: Unit, lease: Lease) -> dict[str, Any]:
    run = unit.run
    settings = run.settings.changed(unit.changes)
    viewers = study_viewers(lease, settings)
    outcome = sweep.run_unit(viewers, run.settings.method, unit.changes, _second_half(lease))
    return outcome if viewers else outcome | {"problem": str(_nothing_usable(run, settings))}


def _second_half(lease: Lease) -> Callable[[float], None]:
    """Loading the features is the first half."""
    return lambda share: lease.report(0.5 + share / 2)


def _nothing_usable(run: Run, settings: Settings) -> InputError:
    tried = FeatureSet.objects.filter(session__bench_runs=run, family=settings.feature_family)
    reason = tried.order_by("session").values_list("reason", flat=True).first()
    advice = f"For example: {reason}" if reason else "Add recordings to a video first."
    return InputError(f"No viewing is usable with {settings.method.name}. {advice}")


def _left_out(run: Run, viewers: list[Viewer]) -> list[str]:
    n_sessions = run.sessions.count()
    missing = n_sessions - len(viewers)
    note = f"{missing} of {n_sessions} viewings are left out, or have no signal for this method."
    return [note] if missing > 0 else []


WORK: dict[str, Callable[[Unit, Lease], dict[str, Any]]] = {
    Kind.EVALUATION: _evaluate,
    Kind.SWEEP: _try_setting,
    Kind.THRESHOLDS: selecting.thresholds,
    Kind.WAVELETS: selecting.wavelets,
}
