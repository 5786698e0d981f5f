from typing import Any

from analysis.errors import InputError
from attnweb.research.explore.models import Exploration
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies.models import Study


def request_exploration(*, study: Study, kind: str) -> Job:
    if kind not in Exploration.Kind.values:
        raise InputError(f"Choose one of: {', '.join(Exploration.Kind.values)}.")
    return enqueue("explore", study=study, title=str(Exploration.Kind(kind).label), what=kind)


def found_in(study: Study, kind: str) -> dict[str, Any] | None:
    """The latest finding of this kind, with when it was made."""
    latest = study.explorations.filter(kind=kind).first()
    if latest is None:
        return None
    return latest.found | {"created_at": latest.created_at, "simulated": study.simulated}


def last_job(study: Study, kind: str) -> Job | None:
    return study.jobs.filter(kind="explore", params__what=kind).first()
