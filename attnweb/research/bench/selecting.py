"""The two selection tools, which read each session's signal rather than its features."""

from collections.abc import Callable
from datetime import UTC
from typing import Any
from zoneinfo import ZoneInfo

from analysis.errors import InputError
from analysis.evaluation import selection
from analysis.recordings.viewing import Viewing
from attnweb.research.bench.models import Unit
from attnweb.study.jobs.lease import Lease
from attnweb.study.viewings.loading import load_viewing
from attnweb.study.viewings.models import Inclusion, Session

Entry = dict[str, Any]


def thresholds(unit: Unit, lease: Lease) -> dict[str, Any]:
    def measure(session: Session, viewing: Viewing) -> Entry:
        return selection.noise_thresholds(viewing, unit.run.channels) | _date(session, viewing)

    entries, skipped = _each_session(lease, measure)
    in_order = sorted(entries, key=lambda entry: entry["date"])
    return selection.threshold_report(in_order) | {"skipped": skipped}


def _date(session: Session, viewing: Viewing) -> Entry:
    """When the recording was made or, if its file does not say, uploaded."""
    made = viewing.recording.started_at or session.video_started_at
    date = made or session.created_at
    zone = session.video.study.time_zone
    date = date if date.tzinfo else date.replace(tzinfo=ZoneInfo(zone) if zone else UTC)
    return {"date": date.astimezone(UTC).isoformat(timespec="seconds"), "dated": bool(made)}


def wavelets(unit: Unit, lease: Lease) -> dict[str, Any]:
    settings = unit.run.settings

    def measure(session: Session, viewing: Viewing) -> Entry:
        segments = [each.span for each in session.video.segments.all()]
        return selection.wavelet_sample(viewing, segments, settings.method, settings.channels)

    entries, skipped = _each_session(lease, measure)
    return selection.wavelet_report(entries) | {"skipped": skipped}


def _each_session(
    lease: Lease, measure: Callable[[Session, Viewing], Entry]
) -> tuple[list[Entry], list[Entry]]:
    """What was measured, and the sessions that could not be, each with its `reason`."""
    sessions = list(
        Session.objects.filter(video__study=lease.study)
        .exclude(inclusion=Inclusion.EXCLUDE)
        .select_related("participant", "video__study")
        .prefetch_related("recordings", "video__segments")
    )
    entries, skipped = [], []
    for done, session in enumerate(sessions):
        lease.report(done / len(sessions))
        who = {"session": session.pk, "participant": session.participant.code}
        try:
            entries.append(who | measure(session, load_viewing(session)))
        except InputError as error:
            skipped.append(who | {"reason": str(error)})
    if not entries:
        advice = f"For example: {skipped[0]['reason']}" if skipped else "Add recordings first."
        raise InputError(f"No viewing can be used. {advice}")
    return entries, skipped
