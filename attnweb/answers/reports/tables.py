"""Every result of a study as tidy CSV files in one zip."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from analysis.audience import tables
from analysis.audience.ensemble import ensemble
from analysis.audience.lanes import LANE_COLUMNS, SERIES_COLUMNS, lane_rows, series_rows
from analysis.audience.wording import SIMULATED_NOTE
from analysis.tables import write_csv
from attnweb.answers.comments.services import remarks_of
from attnweb.answers.comparisons.services import ranking_of
from attnweb.answers.moments.findings import weighed_of
from attnweb.scoring.results.lanes import audience_lanes, series_of
from attnweb.scoring.results.selection import Selection, select_all
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study

Table = tuple[str, Sequence[str], Iterable[Sequence[object]]]


def tables_zip(study: Study, *, user: Any) -> bytes:
    """Only researchers get the tables that have a row for each person."""
    texts: dict[str, list[str]] = defaultdict(list)
    for name, header, rows in _tables(study, user):
        texts[name].append(write_csv(None if texts[name] else header, rows))
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        if study.simulated:
            archive.writestr("SIMULATED.txt", SIMULATED_NOTE)
        for name, parts in texts.items():
            # Without the byte-order mark, Excel garbles names that are not ASCII.
            archive.writestr(f"{name}.csv", "".join(parts).encode("utf-8-sig"))
    return data.getvalue()


def _tables(study: Study, user: Any) -> Iterator[Table]:
    ranking = (place.ranked for place in ranking_of(study, user=user))
    yield "ranking", tables.RANKING_COLUMNS, tables.ranking_rows(ranking)
    for video in study.videos.all():
        yield "comments", tables.COMMENT_COLUMNS, tables.comment_rows(video.name, remarks_of(video))
    is_researcher = access.has_role(user, study, Role.RESEARCHER)
    for selection in select_all(study, user=user):
        yield from _averages(selection)
        if is_researcher:
            yield from _people(selection)


def _averages(selection: Selection) -> Iterator[Table]:
    video, (weighed, trust) = selection.name, weighed_of(selection)
    if selection.traces:
        curve, segments = ensemble(selection.scores), selection.segment_means
        yield "ensemble", tables.ENSEMBLE_COLUMNS, tables.ensemble_rows(video, curve)
        yield "moments", tables.MOMENT_COLUMNS, tables.moment_rows(video, weighed.moments)
        yield "trust", tables.TRUST_COLUMNS, tables.trust_rows(video, trust)
        yield "segments", tables.SEGMENT_COLUMNS, tables.segment_rows(video, segments)
    yield "quiz", tables.QUIZ_COLUMNS, tables.quiz_rows(video, selection.quiz)
    yield "lanes", LANE_COLUMNS, lane_rows(video, audience_lanes(selection))
    for name, table in tables.weighed_tables(video, weighed).items():
        yield name, *table


def _people(selection: Selection) -> Iterator[Table]:
    video, people = selection.name, [session.participant for session in selection.viewers]
    for code, score in zip(selection.codes, selection.scores, strict=True):
        yield "traces", tables.TRACE_COLUMNS, tables.trace_rows(video, code, score)
    codes = [person.code for person in people]
    yield "series", SERIES_COLUMNS, series_rows(video, codes, series_of(selection))
    actions = (
        (video, session.participant.code, *action)
        for session in selection.viewers
        for action in session.actions or ()
    )
    yield "actions", ("video", "participant", "video_s", "kind", "comment"), actions
    rows = (
        (video, person.code, question, answers[person.pk])
        for question, answers in selection.answers.items()
        for person in people
        if person.pk in answers
    )
    yield "viewers", ("video", "participant", "question", "answer"), rows
