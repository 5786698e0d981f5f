from analysis.errors import InputError
from analysis.methods.inclusion import EXCLUDE
from attnweb.scoring.results import scheduling
from attnweb.scoring.results.models import FeatureSet
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.viewings.models import Session

Status = Session.Status
PREPARING = ("import_study", "probe_video", "prepare_session")


@job_kind("prepare_session")
def prepare_session(lease: Lease) -> None:
    from attnweb.scoring.results.features import conduct_lanes, feature_set, signal_lanes
    from attnweb.study.viewings.reading import read

    sessions = Session.objects.filter(pk=lease.params["session_id"])
    for recording in sessions.get().recordings.filter(signal=""):
        read(recording, lease)
    lease.report(0.5)
    session = sessions.get()
    cached = feature_set(session, settings_of(session.video.study), lease)
    signals = signal_lanes(session, lease)
    lanes = [*conduct_lanes(session), *signals]
    status, reason = _verdict(session, cached, has_signal=bool(signals))
    with lease.saving():
        # If the session changed meanwhile, the job that is queued has the last word.
        if not lease.superseded():
            share = cached.usable_share
            sessions.update(status=status, reason=reason, usable_share=share, lanes=lanes)
            if session.video_start_marker or session.video_started_at:
                sessions.update(video_start_s=cached.video_start_s)
        if status == Status.READY or lanes or session.traces.exists() or session.curves.exists():
            scheduling.request_analysis(lease.study)
    if status == Status.FAILED:
        raise InputError(reason)


def _verdict(session: Session, cached: FeatureSet, *, has_signal: bool) -> tuple[str, str]:
    """A session with nothing for the method is still included, if it lacks nothing else."""
    sensorless = not session.expects_recording and not session.recordings.exists()
    if cached.file or not (sensorless or cached.status == Status.READY):
        return cached.status, cached.reason
    if session.inclusion == EXCLUDE:
        return Status.LEFT_OUT, "A researcher left it out."
    if sensorless:
        return Status.READY, ""
    return Status.READY if has_signal else Status.FAILED, cached.reason


@job_kind("analyse_study", waits_for=PREPARING, settle_s=2)
def analyse_study(lease: Lease) -> None:
    from attnweb.scoring.results.scoring import analyse

    asked = lease.params.get("settings")
    analyse(lease, Settings(**asked) if asked else settings_of(lease.study))
