import csv
import io

import pytest
from django.core.files.base import ContentFile

from analysis.errors import InputError
from attnweb.study.questionnaires.downloads import answers_csv, blank_sheet_csv
from attnweb.study.questionnaires.importing import Outcome, import_answers
from attnweb.study.questionnaires.models import Submission
from attnweb.study.questionnaires.services import update_questionnaire
from attnweb.study.videos.services import add_video
from tests.support.workbooks import xlsx


def load(survey, text, encoding="utf-8", **options):
    file = ContentFile(text.encode(encoding), name="paper.csv")
    return import_answers(survey, file=file, **options)


def stored():
    return {each.participant.code: each.answers for each in Submission.objects.all()}


def test_the_blank_sheet_comes_back_to_its_own_version_once(survey, questions, viewer, answer):
    viewer("-é1"), viewer("p2"), answer("p3", rested="No")
    sheet = blank_sheet_csv(survey).content.decode()
    assert "rested: Rested? (Yes / No)" in sheet
    assert "p3" not in sheet
    sheet = sheet.replace("é1,Lesson,1,,,,,", 'é1,Lesson,1,yes,7.5,4,petal,"One,\ntwo"')
    update_questionnaire(survey, questions=questions[:1])
    assert load(survey, sheet) == Outcome(1, 0, 0, [])
    assert load(survey, sheet) == Outcome(0, 0, 1, [])
    assert stored() == {
        "-é1": {"rested": "Yes", "slept": 7.5, "clear": 4, "fold": "Petal", "words": "One,\ntwo"},
        "p3": {"rested": "No"},
    }


def test_reads_a_sheet_as_spreadsheets_save_it(survey, viewer):
    viewer("007")
    text = "Week one\r\nParticipant;Hours slept?;Words;Notes\r\n7;6,5;Très bien;x\r\n;;;\r\n"
    for encoding in ("cp1252", "utf-16"):
        assert load(survey, text, encoding).ignored_columns == ["notes"]
        assert stored() == {"007": {"slept": 6.5, "words": "Très bien"}}


def test_a_corrected_sheet_leaves_other_columns_and_the_version_alone(survey, questions, answer):
    answer("p1", rested="Yes", slept=6, clear=2)
    update_questionnaire(survey, questions=questions[:2])
    assert load(survey, "participant,slept,clear\np1,8,\n").changed == 1
    assert stored() == {"p1": {"rested": "Yes", "slept": 8}}
    assert Submission.objects.get().version.number == 1


def test_names_every_wrong_line_and_imports_nothing(survey, viewer, answer):
    viewer("p1"), answer("online", source="participant", rested="No")
    causes = {
        "p1,,,No,": "Line 2 has other answers",
        "p1,,,Maybe,": "rested: “Maybe” is not one of the choices: Yes; No",
        "p1,,,,lots": "slept: “lots” is not a number",
        'p1,,,,"1,200"': "two ways",
        "p1,,9,Yes,": "no version “9”",
        "p1,Other,,Yes,": "not one of this questionnaire's videos",
        "p9,,,Yes,": "no viewer “p9”",
        ",,,Yes,": "code is missing",
        "p1,,,Yes,7,5": "more cells",
        "online,,,Yes,": "answered online",
    }
    with pytest.raises(InputError) as raised:
        load(survey, "\n".join(["participant,video,version,rested,slept", "p1,,,Yes,", *causes]))
    problems = str(raised.value).splitlines()
    for line, (problem, cause) in enumerate(zip(problems, causes.values(), strict=True), start=3):
        assert problem.startswith(f"paper.csv, line {line}: ")
        assert cause in problem
    assert stored() == {"online": {"rested": "No"}}


def test_refuses_a_letter_in_another_encoding_than_the_rest(survey, viewer):
    viewer("p1"), viewer("p2")
    data = "participant,words\np1,Élève déçu à l'été\n".encode() + "p2,Noël".encode("cp1252")
    with pytest.raises(InputError, match="line 3: A letter cannot be read"):
        import_answers(survey, file=ContentFile(data, name="paper.csv"))


def test_refuses_a_file_that_is_no_sheet(survey):
    for text, cause in {
        "": "is empty",
        "code,rested\np1,Yes": "no column named participant",
        "participant,mood\np1,Fine": "no column for any question",
        "participant,rested\np1,": "holds no answers",
        "participant,rested,Rested?\np1,Yes,No": "More than one column",
    }.items():
        with pytest.raises(InputError, match=cause):
            load(survey, text)


def test_finds_the_video_by_the_session_and_adds_people_when_asked(study, video, survey, viewer):
    viewer("p1"), add_video(study=study, name="Recut", duration_s=30)
    with pytest.raises(InputError, match="line 2: Say which video p2 watched"):
        load(survey, "participant,rested\np2,No", add_participants=True)
    assert study.participants.count() == 1
    load(survey, "participant,video,rested\nP1,,No\np2,recut,No", add_participants=True)
    viewings = Submission.objects.values_list("participant__code", "video__name")
    assert list(viewings) == [("p1", "Lesson"), ("p2", "Recut")]


def test_the_export_is_tidy_and_runs_no_formula(survey, questions, answer):
    answer("p1", fold="Valley", words="=1+1", slept=0)
    update_questionnaire(survey, questions=[questions[4] | {"text": "Well?"}])
    answer("p2", words="Fine")
    survey.study.simulated = True
    response = answers_csv(survey)
    assert "SIMULATED" in response["Content-Disposition"]
    columns = ("participant", "version", "question", "answer", "right", "start_s")
    rows = csv.DictReader(io.StringIO(response.content.decode()))
    assert [tuple(row[column] for column in columns) for row in rows] == [
        ("p1", "1", "Rested?", "", "", ""),
        ("p1", "1", "Hours slept?", "0", "", ""),
        ("p1", "1", "How clear?", "", "", ""),
        ("p1", "1", "Which fold?", "Valley", "0", "10.0"),
        ("p1", "1", "Thoughts?", "'=1+1", "", "15.0"),
        ("p2", "2", "Well?", "Fine", "", "15.0"),
    ]


def test_reads_a_workbook_and_names_the_sheet_that_it_passes_over(survey, viewer):
    viewer("1")
    rows = [["Participant", "Slept", "Clear"], [1, 6.5, 4]]
    file = ContentFile(xlsx({"Week 1": rows, "Week 2": rows}), name="paper.xlsx")
    (note,) = import_answers(survey, file=file).notes
    assert stored() == {"1": {"slept": 6.5, "clear": 4}}
    assert "not “Week 2”" in note
