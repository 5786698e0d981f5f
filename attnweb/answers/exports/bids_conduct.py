"""What a viewer did and said, as BIDS behavioural files."""

import json
from collections.abc import Iterator
from dataclasses import astuple

from analysis.recordings import bids
from analysis.recordings.actions import KINDS
from attnweb.answers.exports.zipping import Member
from attnweb.study.viewings.models import Session

ACTIONS_SIDECAR = {
    "video_s": {"Description": "Where the video stood.", "Units": "s"},
    "action": {"Description": f"In the order in which they happened: {', '.join(KINDS)}."},
    "comment": {"Description": "What the viewer wrote on pressing “I'm lost”."},
}


def action_files(session: Session, run: bids.Run) -> Iterator[Member]:
    if actions := session.logged_actions:
        yield f"{_stem(run)}_beh.tsv", bids.tsv([list(ACTIONS_SIDECAR), *map(astuple, actions)])
        yield f"{_stem(run)}_beh.json", _json({"TaskName": run.task} | ACTIONS_SIDECAR)


def playback_files(session: Session, run: bids.Run) -> Iterator[Member]:
    """For a session with no recording, whose onsets count from the first play."""
    if plays := session.logged_plays:
        rows = [
            (
                play.recording_start_s - plays[0].recording_start_s,
                play.video_end_s - play.video_start_s,
                *("video", play.video_start_s, None, run.stimulus),
            )
            for play in plays
        ]
        yield f"{_stem(run)}_events.tsv", bids.tsv([bids.EVENT_COLUMNS, *rows])
        yield f"{_stem(run)}_events.json", _json({"TaskName": run.task} | bids.EVENTS_SIDECAR)


def _stem(run: bids.Run) -> str:
    return f"sub-{run.subject}/beh/sub-{run.subject}_task-{run.task}"


def _json(value: object) -> str:
    return json.dumps(value, indent=2)
