from analysis.errors import InputError
from attnweb.scoring.results import scheduling
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.viewings.models import Session

PREPARING = ("import_study", "probe_video", "prepare_session")


@job_kind("prepare_session")
def prepare_session(lease: Lease) -> None:
    from attnweb.scoring.results.features import feature_set
    from attnweb.study.viewings.reading import read

    sessions = Session.objects.filter(pk=lease.params["session_id"])
    for recording in sessions.get().recordings.filter(signal=""):
        read(recording, lease)
    lease.report(0.5)
    session = sessions.get()
    cached = feature_set(session, settings_of(session.video.study), lease)
    with lease.saving():
        # If the session changed meanwhile, the job that is queued has the last word.
        if not lease.superseded():
            sessions.update(
                status=cached.status, reason=cached.reason, usable_share=cached.usable_share
            )
            if session.video_start_marker or session.video_started_at:
                sessions.update(video_start_s=cached.video_start_s)
        if cached.file or session.traces.exists():
            scheduling.request_analysis(lease.study)
    if cached.status == Session.Status.FAILED:
        raise InputError(cached.reason)


@job_kind("analyse_study", waits_for=PREPARING, settle_s=2)
def analyse_study(lease: Lease) -> None:
    from attnweb.scoring.results.scoring import analyse

    asked = lease.params.get("settings")
    analyse(lease, Settings(**asked) if asked else settings_of(lease.study))
