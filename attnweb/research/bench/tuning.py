"""The settings that a study is scored with: editing and adopting them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.db import transaction

from analysis.errors import InputError
from attnweb.research.bench.models import Kind, Run
from attnweb.scoring.results.scheduling import request_analysis
from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import update_study
from attnweb.study.studies.settings import Settings, settings_of, tuned

if TYPE_CHECKING:
    from analysis.methods.method import Method


def preset_of(name: str) -> "Method":
    """An imported method may bear a name that no preset has."""
    from analysis.methods.presets import DEFAULT, PRESETS

    return PRESETS.get(name, DEFAULT)


def differences(method: "Method", base: "Method | None" = None) -> dict[str, Any]:
    """The settings in which `method` differs from `base`, by default its preset."""
    own, other = method.settings(), (base or preset_of(method.name)).settings()
    return {name: own[name] for name in own if own[name] != other[name]}


@transaction.atomic
def edit_method(study: Study, *, changes: Mapping[str, Any]) -> Study:
    study = study.lock()
    if study.frozen_model:
        raise InputError("A saved model brings its own settings. Stop using it to change them.")
    return _use(study, tuned(settings_of(study).method, changes))


def reset_method(study: Study) -> Study:
    return _use(study, preset_of(study.method))


def proposal_of(run: Run) -> Settings | None:
    """The settings that adopting the run would give its study."""
    if not run.report:
        return None
    if run.kind == Kind.EVALUATION:
        return run.settings
    if run.kind == Kind.SWEEP:
        return Settings(run.report["winner"]["method"], run.channels)
    # Adopting one tool's proposal must not undo the other's.
    own = settings_of(run.study)
    base = own.method_settings if own.method.name == run.settings.method.name else None
    changes = run.report["changes"]
    return changes and Settings(base or run.method_settings, run.channels).changed(changes)


def is_adopted(run: Run) -> bool:
    proposal, own = proposal_of(run), settings_of(run.study)
    if proposal is None or own.frozen_model:
        return False
    return (proposal.method, proposal.channels) == (own.method, own.channels)


def sweep_behind(study: Study, settings: Settings) -> Run | None:
    """The latest sweep that tuned these settings, whose nested figure is their honest one."""
    if settings.frozen_model or not differences(settings.method):
        return None
    sweeps = study.bench_runs.filter(kind=Kind.SWEEP, report__isnull=False)
    return next((each for each in sweeps if proposal_of(each) == settings), None)


def adopt(run: Run) -> Study:
    """The study is scored afresh, and its earlier results stay."""
    proposal = _required_proposal(run)
    return _use(run.study, proposal.method, channels=",".join(proposal.channels))


def score_aside(run: Run) -> Job:
    """Makes curves to compare with the study's own, which stay as they are."""
    return request_analysis(run.study, _required_proposal(run))


def _required_proposal(run: Run) -> Settings:
    if proposal := proposal_of(run):
        return proposal
    raise InputError(f"{run} has no settings to propose{'' if run.report else ' yet'}.")


def _use(study: Study, method: "Method", **fields: Any) -> Study:
    from analysis.methods.model import check_classes
    from analysis.methods.sessions import Layout

    check_classes(method, Layout((), ()))
    own = {} if method == preset_of(method.name) else method.to_dict()
    return update_study(
        study, method=method.name[:80], method_settings=own, frozen_model="", **fields
    )
