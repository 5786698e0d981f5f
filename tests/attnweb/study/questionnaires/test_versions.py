import pytest

from analysis.errors import InputError
from attnweb.study.questionnaires.asking import form_for, questionnaires_to_ask, save_form
from attnweb.study.questionnaires.findings import groupings, own_words, quiz_results
from attnweb.study.questionnaires.history import history
from attnweb.study.questionnaires.models import Submission
from attnweb.study.questionnaires.published import add_published
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.questionnaires.services import update_questionnaire as update
from attnweb.study.studies.services import delete_participant, delete_study
from attnweb.study.videos.services import add_video
from attnweb.study.viewings.services import delete_session


def filled(form, **answers):
    fields = answers | {"version": str(form.version.number)}
    return {form.add_prefix(name): value for name, value in fields.items()}


def test_only_rewording_a_version_in_use_makes_a_new_one(survey, questions, answer):
    questions[0]["text"] = "Awake?"
    assert update(survey, questions=questions).current.number == 1
    saved = answer("p1", rested="yes")
    assert update(survey, name="Renamed", questions=questions).current.number == 1
    questions[0]["text"] = "Alert?"
    assert update(survey, questions=questions[3::-1]).current.number == 2
    assert [(q.text, value) for q, value in saved.answered()] == [("Awake?", "Yes")]
    assert [changes for _, changes in history(survey)] == [
        ["Reworded “Awake?” as “Alert?”", "Removed “Thoughts?”", "Changed the order"],
        [],
    ]


def test_a_removed_questions_key_is_not_given_to_another(survey, answer):
    one, two, three = ({"kind": "text", "text": text} for text in ("One", "Two", "Three"))
    update(survey, questions=[one, two])
    answer("p1", q2="About two")
    update(survey, questions=[three, one])
    assert [question.key for question in survey.current.questions.all()] == ["q3", "q1"]


def test_refuses_unsound_questions(survey):
    for question, cause in [
        ({"kind": "choice", "choices": ["Yes"]}, "from 2"),
        ({"kind": "choice", "choices": ["Yes", " yes"]}, "the same"),
        ({"kind": "quiz", "choices": ["A", "B"], "right_answer": "C"}, "right answer"),
        ({"kind": "scale", "minimum": 0, "maximum": 100}, "11 points"),
        ({"kind": "number", "minimum": 3, "maximum": 3}, "below the highest"),
        ({"kind": "text", "start_s": 5}, "needs a start"),
        ({"kind": "text", "start_percent": 5, "end_percent": 101}, "after the end"),
        ({"kind": "text", "start_s": 5, "end_percent": 9}, "not both"),
        ({"kind": "text", "key": "video"}, "A key is"),
    ]:
        with pytest.raises(InputError, match=f"Question 1: .*{cause}"):
            update(survey, questions=[question | {"text": "?"}])
    assert survey.current.questions.count() == 5


def test_answers_keep_their_stage_and_video(study, survey, answer):
    answer("p1", rested="No")
    with pytest.raises(InputError, match="must stay"):
        update(survey, stage="before")
    with pytest.raises(InputError, match="other videos"):
        update(survey, video=add_video(study=study, name="Recut", duration_s=30))


def test_asks_what_is_active_for_this_video_and_stage(study, video, survey, questions, answer):
    recut = add_video(study=study, name="Recut", duration_s=30)
    for fields in ({"video": recut}, {"active": False}, {"stage": "before"}):
        create_questionnaire(study=study, name="Other", questions=questions, **fields)
    assert questionnaires_to_ask(video=video, stage="after") == [survey]
    done = answer("p1", rested="No").participant
    assert questionnaires_to_ask(video=video, stage="after", participant=done) == []
    assert len(questionnaires_to_ask(video=recut, stage="after", participant=done)) == 2


def test_a_form_is_saved_once_against_the_version_it_showed(survey, questions, video, viewer):
    data = filled(form_for(survey), rested="Yes", slept="7,5", clear="4")
    questions[0]["choices"] = ["Very", "Hardly"]
    update(survey, questions=questions)
    for _ in range(2):
        form = form_for(survey, data)
        assert form.is_valid()
        save_form(form, participant=viewer("p1").participant, video=video)
    saved = Submission.objects.get()
    assert (saved.version.number, saved.answers) == (1, {"rested": "Yes", "slept": 7.5, "clear": 4})


def test_a_form_names_what_is_missing_or_wrong(survey):
    form = form_for(survey, filled(form_for(survey), slept="25", clear="2.5", fold="Crimp"))
    assert set(form.errors) == {"rested", "slept", "clear", "fold"}
    assert not form_for(survey, {"other": "form"}).is_bound


def test_a_form_is_the_same_whichever_answer_is_right(survey):
    before = str(form_for(survey))
    survey.current.questions.filter(key="fold").update(right_answer="Valley")
    assert "Petal" in before
    assert str(form_for(survey)) == before


def test_answers_go_with_their_session_participant_or_study(study, answer, viewer):
    for code in ("p1", "p2", "p3"):
        answer(code, rested="No")
    delete_session(viewer("p1"))
    delete_participant(viewer("p2").participant)
    assert Submission.objects.get().participant.code == "p3"
    delete_study(study)
    assert not Submission.objects.exists()


def test_findings_pool_versions_in_few_queries(
    survey, questions, video, answer, viewer, django_assert_num_queries
):
    first = answer("p1", rested="Yes", clear=5, fold="Petal", words="Calm").participant_id
    questions[0]["text"], questions[4]["text"] = "Alert?", "Any thoughts?"
    questions[2]["maximum"], questions[3]["right_answer"] = 10, "Valley"
    update(survey, questions=questions)
    second = answer("p2", rested="No", clear=5, fold="Petal").participant_id
    session = viewer("p1")
    with django_assert_num_queries(6):
        assert quiz_results(video) == [("Which fold?", 10, 20, {first: True, second: False})]
        assert own_words(session) == [("Thoughts?", "Calm", 15, 30)]
        assert groupings(video) == {
            "Alert?": {first: "Yes", second: "No"},
            "How clear?": {first: "5"},
            "How clear? (Survey, version 2)": {second: "5"},
        }


def test_the_published_questions_cover_each_sixth_twice(study, video, viewer):
    before, after = add_published(study)
    assert add_published(study) == [before, after]
    assert (before.stage, before.current.questions.count()) == ("before", 4)
    session = viewer("p1")
    answers = {question.key: "Bored" for question in after.current.questions.all()}
    save_answers(
        version=after.current, participant=session.participant, video=video, answers=answers
    )
    spans = [(round(words.start_s), round(words.end_s)) for words in own_words(session)]
    assert spans == [(start_s, start_s + 5) for start_s in range(0, 30, 5) for _ in range(2)]
