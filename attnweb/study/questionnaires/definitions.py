"""What makes a list of questions sound, and how each keeps its identity."""

import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

from analysis.errors import InputError
from attnweb.study.questionnaires.models import Kind, Question
from attnweb.study.questionnaires.values import folded
from attnweb.study.videos.models import LONGEST_S, Video

MOST_QUESTIONS = 200
MOST_CHOICES = 50
MOST_POINTS = 11
LONGEST_CHOICE = 200
KEY = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")
SHEET_COLUMNS = ("participant", "video", "version")

COMMON = ("key", "kind", "text", "required")
SPAN = ("start_s", "end_s", "start_percent", "end_percent")
FIELDS_OF: dict[str, tuple[str, ...]] = {
    Kind.TEXT: SPAN,
    Kind.CHOICE: ("choices",),
    Kind.NUMBER: ("minimum", "maximum"),
    Kind.SCALE: ("minimum", "maximum", "low_label", "high_label"),
    Kind.QUIZ: ("choices", "right_answer", *SPAN),
}
FIELDS = tuple(dict.fromkeys(itertools.chain(COMMON, *FIELDS_OF.values())))

Definition = Mapping[str, Any]


def definition_of(question: Question) -> dict[str, Any]:
    return {name: getattr(question, name) for name in FIELDS}


def build_questions(
    definitions: Sequence[Definition], *, earlier: Sequence[Question], video: Video | None
) -> list[Question]:
    """Unsaved questions. `earlier` holds those of all versions so far, oldest first."""
    if not 1 <= len(definitions) <= MOST_QUESTIONS:
        raise InputError(f"A questionnaire has from 1 to {MOST_QUESTIONS} questions.")
    questions = []
    for position, definition in enumerate(definitions, start=1):
        try:
            questions.append(build_question(definition, video))
        except InputError as error:
            raise InputError(f"Question {position}: {error}") from error
        questions[-1].position = position
    _give_keys(questions, earlier)
    return questions


def build_question(definition: Definition, video: Video | None) -> Question:
    """Fields that the question's kind has no use for are dropped."""
    used = (*COMMON, *FIELDS_OF[definition["kind"]])
    question = Question(**{n: definition[n] for n in used if definition.get(n) is not None})
    if question.key and (not KEY.fullmatch(question.key) or question.key in SHEET_COLUMNS):
        raise InputError(
            "A key is lower-case words joined by _, such as hours_slept, "
            f"and none of {', '.join(SHEET_COLUMNS)}."
        )
    if "choices" in used:
        _settle_choices(question)
    if "minimum" in used:
        _settle_limits(question)
    _check_span(question, video)
    return question


def _settle_choices(question: Question) -> None:
    choices = question.choices = [" ".join(c.split()) for c in question.choices if c.strip()]
    if not 2 <= len(choices) <= MOST_CHOICES:
        raise InputError(f"Give from 2 to {MOST_CHOICES} choices.")
    if max(map(len, choices)) > LONGEST_CHOICE:
        raise InputError(f"A choice has at most {LONGEST_CHOICE} characters.")
    if len(set(map(folded, choices))) < len(choices):
        raise InputError("Two choices are the same.")
    question.right_answer = " ".join(question.right_answer.split())
    if question.kind == Kind.QUIZ and question.right_answer not in choices:
        raise InputError("Say which of the choices is the right answer.")


def _settle_limits(question: Question) -> None:
    if question.kind == Kind.SCALE:
        low = question.minimum = 1 if question.minimum is None else question.minimum
        high = question.maximum = 5 if question.maximum is None else question.maximum
        if low % 1 or high % 1 or high - low >= MOST_POINTS:
            raise InputError(f"A scale has at most {MOST_POINTS} points, at whole numbers.")
    lowest, highest = question.minimum, question.maximum
    if lowest is not None and highest is not None and lowest >= highest:
        raise InputError("The lowest value must be below the highest.")


def _check_span(question: Question, video: Video | None) -> None:
    spans = [(question.start_s, question.end_s), (question.start_percent, question.end_percent)]
    given = [span for span in spans if span != (None, None)]
    if len(given) > 1:
        raise InputError("Give the span in seconds or in percent, not both.")
    for start, end in given:
        if start is None or end is None or not 0 <= start < end:
            raise InputError("A span needs a start of 0 or more, and an end after that.")
    length_s = (video and video.duration_s) or LONGEST_S
    if (question.end_s or 0) > length_s + 1 or (question.end_percent or 0) > 100:
        raise InputError(f"The span ends after the end of {video or 'the video'}.")


def _give_keys(questions: list[Question], earlier: Sequence[Question]) -> None:
    """A question with no key takes that of an earlier one worded alike, or one never used."""
    keys = [question.key for question in questions if question.key]
    if twice := sorted({key for key in keys if keys.count(key) > 1}):
        raise InputError(f"More than one question has the key {', '.join(twice)}.")
    used = {*keys, *(question.key for question in earlier)}
    fresh = (key for number in itertools.count(1) if (key := f"q{number}") not in used)
    for question in questions:
        if not question.key:
            alike = (e.key for e in earlier if (e.kind, e.text) == (question.kind, question.text))
            question.key = next((key for key in alike if key not in keys), "") or next(fresh)
            keys.append(question.key)
