"""A small simulated study with a row of every model, for tests that must miss none."""

import csv
import io
from dataclasses import replace
from unittest import mock

from analysis.evaluation import ranking
from analysis.tables import write_csv
from attnweb.answers.comments.services import add_comment
from attnweb.answers.comparisons.models import CutAlignment
from attnweb.answers.moments.frames import frames_of
from attnweb.answers.moments.services import set_captions
from attnweb.answers.reports import services as reports
from attnweb.answers.reports.clips import clip_of
from attnweb.answers.segments.services import request_scene_cuts
from attnweb.collect.imports.services import queue_import
from attnweb.collect.links import services as links
from attnweb.collect.live.services import attach_files, place_by_offset
from attnweb.collect.observer.notes import add_note
from attnweb.collect.speller import services as speller
from attnweb.research.bench import services as bench
from attnweb.research.events.services import create_analysis, replace_table
from attnweb.research.explore.services import request_exploration
from attnweb.scoring.frozen.services import request_freeze
from attnweb.scoring.states.services import request_live_model
from attnweb.study.audit.services import record
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.studies.services import (
    delete_participant,
    participant_for,
    update_participant,
    update_study,
)
from attnweb.study.teams.services import invite
from attnweb.study.uploads.services import add_part, begin_upload
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.models import Segment
from attnweb.study.videos.retention import set_retention
from attnweb.study.videos.services import add_video, save_segment, update_video
from attnweb.study.viewings.services import decide_inclusion, update_times
from tests.support import files
from tests.support.bench import SPANS
from tests.support.jobs import drain
from tests.support.visits import Person, whole_viewing

CODES = [f"viewer-{letter}7Q" for letter in "abcdef"]


def populate(study, owner, folder, named=str):
    """Fills the empty `study`, and returns its scored video. `folder` is for scratch files.

    Of the `CODES`, four are imported, the fifth has finished a live viewing and the last is in one.
    Every name and text that a user would type passes through `named`.
    """
    folder.mkdir(parents=True, exist_ok=True)
    update_study(study, name=named(study.name), description=named("About"), method="task-demand")
    study.refresh_from_db()
    video = _video(study, folder, named)
    _visits(study, owner, video, folder, named)
    _people(study, owner, video, named)
    _questionnaire(study, video, named)
    drain()
    request_live_model(study)
    drain()
    update_study(study, method="default")
    study.refresh_from_db()
    _research(study, folder, named)
    _sharing(study, owner, video, named)
    return video


def _video(study, folder, named):
    source = files.write_study(folder / "lesson")
    for number in range(1, 5):
        (source / f"p{number}.edf").rename(source / named(f"p{number}.edf"))
    rows = list(csv.reader(io.StringIO((source / "sessions.csv").read_text())))
    for row in rows[1:]:
        row[1] = named(row[1])
    with (source / "sessions.csv").open("w", newline="") as table:
        csv.writer(table).writerows(rows)
    queue_import(study, files=[files.zipped(source)])
    drain()
    assert (problems := study.imports.get().problems) == [], problems

    video = study.videos.get()
    film = folder / named("lesson.mp4")
    still = ["-f", "lavfi", "-i", f"color=teal:size=160x90:rate=2:duration={files.VIDEO_S}"]
    assert ffmpeg.run([*still, "-pix_fmt", "yuv420p", str(film)], limit_s=60).ok
    update_video(video, files=[film], name=named(video.name))
    add_video(study=study, name=named("Sequel"), duration_s=files.VIDEO_S, previous_cut=video)
    drain()
    video.refresh_from_db()
    for start_s, end_s, label in (*SPANS[:2], (20, 25, "low"), (25, 30, named("aside"))):
        span = {"start_s": start_s, "end_s": end_s, "label": label}
        save_segment(Segment(video=video), name=named(f"From {start_s}"), **span)
    captions = folder / named("talk.srt")
    captions.write_text(f"1\n00:00:01,000 --> 00:00:29,000\n{named('Hello')}\n")
    set_captions(video=video, files=[captions])
    retention = folder / named("All.csv")
    shares = "".join(f"{at},{100 - at / 10 - 30 * (at > 50)}\n" for at in range(101))
    retention.write_text(f"position (%),share (%)\n{shares}")  # Its fall is a moment, at 15 s.
    set_retention(video=video, files=[retention])
    request_scene_cuts(video=video)
    frames_of(video, [15])
    return video


def _people(study, owner, video, named):
    for person, code in zip(study.participants.order_by("id"), CODES, strict=True):
        attributes = {"group": "odd"} | person.attributes | {named("team"): named("blue")}
        update_participant(person, code=named(code), attributes=attributes)
    for session in video.sessions.all():
        lost = [15, "lost", named(f"Baffled {session.participant_id}.")]
        update_times(session, actions=[*(session.actions or []), lost])
    decide_inclusion(video.sessions.first(), user=owner, inclusion="include", note=named("Fine"))
    links.create_link(study=study, videos=[video], personal=True, code=named("invited-7Q"))
    delete_participant(participant_for(study, "gone-7Q"), withdrew=True)


def _visits(study, owner, video, folder, named):
    links.update_protocol(study, calibration_s=10)
    links.set_consent(study=study, text=named("I agree."))
    # Past the service, which would take a hostile name's brackets for a placeholder.
    study.consents.update(organiser=named("Us"), contact=named("Room 4"), retention=named("A year"))
    speller.save_setting(study=study, enabled=True)
    link = links.create_link(study=study, videos=[video])
    # A whole MindWave stream would double the study's size, so the first uses their own software.
    sent = whole_viewing(own=True)[1], whole_viewing(6)[1][:3]
    people = [Person(link).send(entries) for entries in sent]
    for person in people:
        speller.record_check(visit=person.visit, reported_count=None)
        add_note(visit=person.visit, author=owner, text=named("Yawns"))
    people[0].finish()
    attach_files(people[0].visit, files=[files.write_recording(folder / "own.edf", seed=5)])
    drain()
    place_by_offset(people[0].visit, video_start_s=files.TIMES["video_start_s"])


def _questionnaire(study, video, named):
    choices = [named("Yes"), "No"]
    questions = [
        {"key": "rested", "kind": "choice", "text": named("Rested?"), "choices": choices},
        {"key": "clear", "kind": "scale", "text": named("Clear?"), "low_label": named("No")},
        {"key": "words", "kind": "text", "text": named("Thoughts?")},
        {"key": "fold", "kind": "quiz", "text": named("Fold?"), "choices": choices}
        | {"right_answer": choices[0], "start_s": 10, "end_s": 20},
    ]
    survey = create_questionnaire(
        study=study, name=named("Survey"), introduction=named("Thanks"), questions=questions
    )
    picks = survey.current.questions.first().choices
    for number, session in enumerate(video.sessions.all()):
        answers = {"rested": picks[0], "clear": 3, "fold": picks[number % 2]}
        answers["words"] = named(f"Says {session.participant_id}")
        save_answers(
            version=survey.current, participant=session.participant, video=video, answers=answers
        )


def _research(study, folder, named):
    table = folder / "events.csv"
    rows = [(5, named("bell"), ""), (15, named("bell"), named(CODES[0]))]
    table.write_text(write_csv(("time_s", "label", "participant"), rows))
    replace_table(study=study, files=[table])
    drain()
    create_analysis(study=study, name=named("Parts"), sources=["segments"], settings={"trial_s": 5})
    bench.start_evaluation(study=study)
    bench.start_sweep(study=study, grid={"steady_s": [0, 6]})
    bench.start_selection(study=study, kind="thresholds")
    request_freeze(study=study, name=named("Frozen"))
    for kind in ("ranking", "map"):
        request_exploration(study=study, kind=kind)
    # Only the rows matter here, and the ranking's full forests would take half of the time.
    with mock.patch.object(ranking, "WAVELET_FOREST", replace(ranking.WAVELET_FOREST, n_trees=2)):
        drain()


def _sharing(study, owner, video, named):
    add_comment(video=video, author=owner, start_s=10, text=named("Too slow"), state="to_fix")
    allowed = {"shows_comments": True, "plays_moments": True}
    link = reports.share(user=owner, study=study, video=video, note=named("The board"), **allowed)
    reports.shared_report(link)  # Reading it stores the moments.
    clip_of(video, (15, 16))
    CutAlignment.objects.create(video=video, basis="", steps={})
    invite(study=study, by=owner, role="designer", site_url="http://localhost")
    upload = begin_upload(study=study, user=owner, name=named("next.mp4"), size=8)
    add_part(upload, offset=0, data=b"half")
    record(study_id=study.pk, user=owner.username, action="export", detail="/api/v1/sessions/")
