"""One reading of an answer, whether it comes from a form, a sheet or the API."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from analysis.errors import InputError
from analysis.tables import parse_number
from attnweb.study.questionnaires.models import Kind, Question, Value, Version

LONGEST_TEXT = 5000
# No database stores a NUL or half a surrogate pair as JSON.
UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").casefold().split())


def shown(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.15g}"


def read_answers(version: Version, given: Mapping[str, Any]) -> dict[str, Value]:
    questions = {question.key: question for question in version.questions.all()}
    answers = {}
    for key, raw in given.items():
        if key not in questions:
            raise InputError(f"{version} has no question with the key {key!r}.")
        try:
            value = read_value(questions[key], raw)
        except InputError as error:
            raise InputError(f"{key}: {error}") from error
        if value is not None:
            answers[key] = value
    return answers


def read_value(question: Question, raw: Any) -> Value | None:
    """The answer as it is stored; None if the question was skipped."""
    if isinstance(raw, bool | list | dict):
        raise InputError("An answer is a text or a number.")
    text = "" if raw is None else UNSTORABLE.sub("", str(raw)).replace("\r\n", "\n").strip()
    if not text:
        return None
    if len(text) > LONGEST_TEXT:
        raise InputError(f"An answer has at most {LONGEST_TEXT} characters.")
    if question.kind in (Kind.CHOICE, Kind.QUIZ):
        return _choice(question, text)
    return text if question.kind == Kind.TEXT else _number(question, text)


def _choice(question: Question, text: str) -> str:
    for choice in question.choices:
        if folded(choice) == folded(text):
            return choice
    raise InputError(f"“{text}” is not one of the choices: {'; '.join(question.choices)}.")


def _number(question: Question, text: str) -> float:
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        plain, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"“{text}” can be read in two ways. Write {plain} or {decimal}.")
    number = parse_number(text)
    if question.kind == Kind.SCALE and number not in question.points:
        first, last = question.points[0], question.points[-1]
        raise InputError(f"“{text}” is not a whole number from {first} to {last}.")
    if question.minimum is not None and number < question.minimum:
        raise InputError(f"{text} is below the lowest value, {shown(question.minimum)}.")
    if question.maximum is not None and number > question.maximum:
        raise InputError(f"{text} is above the highest value, {shown(question.maximum)}.")
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
