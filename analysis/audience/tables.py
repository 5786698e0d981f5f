"""The columns and rows of the tidy tables that results are exported as."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple

import numpy as np

from analysis.arrays import Floats
from analysis.audience.comparison import Comparison, Ranked
from analysis.audience.ensemble import Ensemble
from analysis.audience.evidence.weighing import Weighed, lane_of
from analysis.audience.moments import Moment
from analysis.audience.remarks import Remark
from analysis.audience.segments import SegmentMean
from analysis.audience.summary import QuizResult
from analysis.audience.trust import Trust

TRACE_COLUMNS = ("video", "participant", "second", "score")
ENSEMBLE_COLUMNS = ("video", "second", "mean", "lower", "upper", "n")
MOMENT_COLUMNS = ("video", "kind", "start_s", "end_s", "effect", "p_value")
FINDING_COLUMNS = ("video", "lane", *MOMENT_COLUMNS[1:], "n_agree", "n_viewers")
EVIDENCE_COLUMNS = (
    "video", "lane", "start_s", "end_s", "other_lane", "verdict", "effect", "n_agree", "n_viewers",
)  # fmt: skip
RELIABILITY_COLUMNS = ("video", "lane", "n", "reliability", "p_value")
CHECK_COLUMNS = ("video", "n", "auc", "lower", "upper")
SEGMENT_COLUMNS = ("video", "start_s", "end_s", "name", "label", "mean", "lower", "upper", "n")
QUIZ_COLUMNS = ("video", "question", "start_s", "end_s", "n_correct", "n_answers")
TRUST_COLUMNS = (
    "video", "n_viewers", "reliability", "more_viewers", "calibration_auc", "calibration_check",
    "n_checked", "reliability_beyond_drift", "n_preview",
)  # fmt: skip
COMMENT_COLUMNS = ("video", "start_s", "end_s", "text", "state", "author", "created_at")
RANKING_COLUMNS = ("rank", "video", "mean", "lower", "upper", "n", "clearly_above_next")
DIFFERENCE_COLUMNS = (
    "first", "second", "segment", "first_mean", "first_n", "second_mean", "second_n",
    "difference", "lower", "upper", "p_value",
)  # fmt: skip

Row = tuple[object, ...]
Table = tuple[Sequence[str], Iterable[Row]]


def trace_rows(video: str, participant: str, score: Floats) -> Iterator[Row]:
    return ((video, participant, *cells) for cells in enumerate(np.asarray(score).tolist()))


def ensemble_rows(video: str, ensemble: Ensemble) -> Iterator[Row]:
    columns = (ensemble.mean, ensemble.lower, ensemble.upper, ensemble.n)
    return ((video, second, *cells) for second, cells in enumerate(zip(*columns, strict=True)))


def moment_rows(video: str, moments: Iterable[Moment]) -> Iterator[Row]:
    return ((video, m.kind, m.start_s, m.end_s, m.effect, m.p_value) for m in moments)


def weighed_tables(video: str, weighed: Weighed) -> dict[str, Table]:
    """By name: the other lanes' findings, and how far the lanes bear each other out."""
    findings = [
        (video, m.lane, m.kind, m.start_s, m.end_s, m.effect, m.p_value, m.n_agree, m.n_viewers)
        for m in weighed.findings
    ]
    evidence = [
        (video, lane_of(m), m.start_s, m.end_s, *astuple(each))
        for m in (*weighed.moments, *weighed.findings)
        for each in m.evidence
    ]
    lanes = [(video, each.lane, each.n, each.reliability, each.p_value) for each in weighed.lanes]
    checks = [(video, *astuple(weighed.check))] if weighed.check else []
    return {
        "reliability": (RELIABILITY_COLUMNS, lanes),
        "findings": (FINDING_COLUMNS, findings),
        "evidence": (EVIDENCE_COLUMNS, evidence),
        "probe_check": (CHECK_COLUMNS, checks),
    }


def segment_rows(video: str, segments: Iterable[SegmentMean]) -> Iterator[Row]:
    return ((video, *astuple(each.segment), *astuple(each.estimate)) for each in segments)


def quiz_rows(video: str, quiz: Iterable[QuizResult]) -> Iterator[Row]:
    return ((video, *astuple(result)) for result in quiz)


def comment_rows(video: str, remarks: Iterable[Remark]) -> Iterator[Row]:
    for each in remarks:
        written = each.written_at and each.written_at.isoformat(timespec="seconds")
        yield video, each.start_s, each.end_s, each.text, each.state, each.author, written


def trust_rows(video: str, trust: Trust) -> Iterator[Row]:
    yield video, *(getattr(trust, name) for name in TRUST_COLUMNS[1:])


def ranking_rows(ranking: Iterable[Ranked]) -> Iterator[Row]:
    for rank, each in enumerate(ranking, 1):
        yield rank, each.name, *astuple(each.estimate), each.clearly_above_next


def difference_rows(comparison: Comparison) -> Iterator[Row]:
    """The first row, which names no segment, is for the whole video."""
    names = comparison.first_name, comparison.second_name
    for segment, each in [("", comparison.overall), *comparison.segments.items()]:
        sides = each.first.mean, each.first.n, each.second.mean, each.second.n
        yield *names, segment, *sides, each.mean, each.lower, each.upper, each.p_value
