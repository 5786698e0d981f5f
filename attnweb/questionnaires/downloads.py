"""The files that both the pages and the API offer."""

from django.http import HttpResponse

from attnweb.core.api import csv_response
from attnweb.questionnaires import sheets
from attnweb.questionnaires.models import Questionnaire


def answers_csv(questionnaire: Questionnaire) -> HttpResponse:
    rows = sheets.answer_rows(questionnaire.submissions.all())
    return csv_response(sheets.ANSWER_COLUMNS, rows, name=_name(questionnaire, "answers"))


def blank_sheet_csv(questionnaire: Questionnaire) -> HttpResponse:
    response = csv_response(*sheets.blank_sheet(questionnaire), name=_name(questionnaire, "sheet"))
    # Without the byte-order mark, Excel would garble accents in the codes that must come back.
    response.content = "\ufeff".encode() + response.content
    return response


def _name(questionnaire: Questionnaire, what: str) -> str:
    mark = "SIMULATED " if questionnaire.study.simulated else ""
    return f"{mark}{questionnaire.name} {what}.csv"
