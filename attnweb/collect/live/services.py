"""A participant's steps after consent."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from analysis.recordings.browser.chunk import OWN
from analysis.recordings.browser.playback import find_plays
from analysis.recordings.browser.ratings import clean_ratings
from attnweb.base.core.files import delete_with_files
from attnweb.collect.links.services import protocol_of
from attnweb.collect.live import chunks, sealing
from attnweb.collect.live.models import Visit
from attnweb.scoring.results import scheduling
from attnweb.study.audit.models import Entry
from attnweb.study.audit.services import record
from attnweb.study.questionnaires.asking import questionnaires_to_ask
from attnweb.study.questionnaires.models import Questionnaire
from attnweb.study.studies import changes
from attnweb.study.studies.services import delete_participant
from attnweb.study.viewings import intake
from attnweb.study.viewings.models import Recording, Session

Step = Visit.Step
MOST_FILES = 10
MAX_UPLOAD_BYTES = 500 << 20


def unanswered(visit: Visit) -> list[Questionnaire]:
    if visit.step not in (Step.BEFORE, Step.AFTER):
        return []
    person = None if visit.is_rehearsal else visit.participant
    return questionnaires_to_ask(video=visit.video, stage=visit.step, participant=person)


def step_after(visit: Visit) -> str:
    # The replay's marks label a recording, so without one they would waste the person's time.
    if visit.step == Step.AFTER and not visit.sensorless and protocol_of(visit.video.study).replay:
        return Step.REPLAY
    return {Step.BEFORE: Step.VIEWING, Step.VIEWING: Step.AFTER}.get(Step(visit.step), Step.DONE)


def pass_empty_steps(visit: Visit) -> None:
    while visit.step in (Step.BEFORE, Step.AFTER) and not unanswered(visit):
        _move(visit, step_after(visit))


def _move(visit: Visit, step: str, **fields: Any) -> bool:
    """False if another request has already moved the visit on."""
    moved = Visit.objects.filter(pk=visit.pk, step=visit.step).update(step=step, **fields)
    visit.refresh_from_db()
    return bool(moved)


@transaction.atomic
def finish_viewing(visit: Visit) -> None:
    """The video is over and its chunks are here. Queues the sealing, which queues the analysis."""
    visit.video.study.lock()
    if visit.heard_at is None:
        raise InputError("Nothing has been recorded yet.")
    if visit.step == Step.VIEWING and _move(visit, Step.AFTER, finished_at=timezone.now()):
        sealing.session_for(visit)
        sealing.request_sealing(visit)


@transaction.atomic
def save_ratings(visit: Visit, *, ratings: Any) -> None:
    study = visit.video.study.lock()
    spans = clean_ratings(ratings, visit.video.duration_s or 0)
    if visit.step == Step.REPLAY and _move(visit, Step.DONE) and spans:
        Session.objects.filter(visit=visit).update(ratings=spans)
        scheduling.request_analysis(study)


def takes_file(visit: Visit) -> bool:
    """Whether the samples are in a file that the headset's own software wrote."""
    return visit.device == OWN and visit.session_id is not None


def attach_files(visit: Visit, *, files: Sequence[Path]) -> None:
    """A file that could not be read gives way to the new one. No message names anyone else."""
    from analysis.recordings.read import group_files

    session = visit.session
    if session is None or not takes_file(visit):
        raise InputError("This viewing takes no file.")
    if not files:
        raise InputError("Choose the recording first.")
    if session.recordings.count() + len(files) > MOST_FILES:
        raise InputError(f"A viewing takes {MOST_FILES} files at most. Ask the researcher.")
    for group in group_files(files):
        with intake.storing(visit.video.study, group) as stored:
            if Recording.objects.filter(session__video=visit.video, sha256=stored.sha256).exists():
                raise InputError(f"{stored.name} has already been received.")
            delete_with_files(session.recordings.filter(status=Recording.Status.FAILED))
            intake.attach(session, stored)


@transaction.atomic
def place_by_offset(visit: Visit, *, video_start_s: float) -> None:
    """For a file without clock times: `video_start_s` is when, in it, the video first played."""
    visit.video.study.lock()
    runs = chunks.runs_in(chunks.all_entries(visit))
    plays = find_plays(runs)
    if not (visit.session and takes_file(visit) and plays):
        raise InputError("Only a viewing recorded with the headset's own software can be placed.")
    times = sealing.session_times(runs, plays[0].recording_start_s - video_start_s)
    Session.objects.filter(visit=visit).update(**times | {"clock_origin": None})
    changes.announce(visit.session)


@transaction.atomic
def withdraw(visit: Visit) -> None:
    """Deletes all that the study holds of this person, and recomputes whatever used it."""
    study = visit.video.study.lock()
    # A chunk that is being stored holds its visit's row, and must not slip in behind us.
    if not list(Visit.objects.filter(participant=visit.participant_id).select_for_update()):
        return  # The form was sent twice.
    delete_participant(visit.participant, withdrew=True)
    detail = f"participant {visit.participant_id} withdrew"
    record(study_id=study.pk, user="", action=Entry.Action.DELETION, detail=detail)
