"""The files that both the pages and the API offer."""

from django.http import HttpResponse

from analysis.audience.wording import marked
from attnweb.base.core.api import csv_response
from attnweb.study.questionnaires import sheets
from attnweb.study.questionnaires.models import Questionnaire


def answers_csv(questionnaire: Questionnaire) -> HttpResponse:
    rows = sheets.answer_rows(questionnaire.submissions.all())
    return csv_response(sheets.ANSWER_COLUMNS, rows, name=_name(questionnaire, "answers"))


def blank_sheet_csv(questionnaire: Questionnaire) -> HttpResponse:
    response = csv_response(*sheets.blank_sheet(questionnaire), name=_name(questionnaire, "sheet"))
    # Without the byte-order mark, Excel would garble accents in the codes that must come back.
    response.content = "\ufeff".encode() + response.content
    return response


def _name(questionnaire: Questionnaire, what: str) -> str:
    return marked(f"{questionnaire.name} {what}.csv", simulated=questionnaire.study.simulated)
