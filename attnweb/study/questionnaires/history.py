"""What changed from each version to the next, in words."""

from collections.abc import Iterator, Sequence

from django.db.models import Count

from attnweb.study.questionnaires.definitions import definition_of
from attnweb.study.questionnaires.models import Questionnaire, Version


def history(questionnaire: Questionnaire) -> Sequence[tuple[Version, list[str]]]:
    """Newest first. Each version has `answered`, its number of submissions."""
    counted = questionnaire.versions.annotate(answered=Count("submissions")).order_by("number")
    versions = list(counted.prefetch_related("questions"))
    return [
        (version, list(_changes(versions[index - 1], version)) if index else [])
        for index, version in enumerate(versions)
    ][::-1]


def _changes(before: Version, after: Version) -> Iterator[str]:
    old, new = ({each.key: each for each in v.questions.all()} for v in (before, after))
    if before.introduction != after.introduction:
        yield "Changed the introduction"
    for key, question in new.items():
        if key not in old:
            yield f"Added “{question}”"
        elif old[key].text != question.text:
            yield f"Reworded “{old[key]}” as “{question}”"
        elif definition_of(old[key]) != definition_of(question):
            yield f"Changed the options of “{question}”"
    yield from (f"Removed “{question}”" for key, question in old.items() if key not in new)
    if [key for key in old if key in new] != [key for key in new if key in old]:
        yield "Changed the order"
