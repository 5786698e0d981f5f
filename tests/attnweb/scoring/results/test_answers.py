import pytest

from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from tests.support.audiences import plant

QUESTIONS = [
    {"kind": "choice", "text": "Rested?", "choices": ["Yes", "No"]},
    {
        "kind": "quiz",
        "text": "Which fold?",
        "choices": ["A", "B"],
        "right_answer": "A",
        "start_s": 12,
        "end_s": 18,
    },
    {"kind": "text", "text": "And the end?", "start_percent": 50, "end_percent": 100},
]


@pytest.fixture
def sessions(study, video):
    sessions = plant(video)
    version = create_questionnaire(
        study=study, name="After", stage="after", questions=QUESTIONS
    ).current
    for number, session in enumerate(sessions):
        answers = {
            "q1": "Yes" if number < 5 else "No",
            "q2": "AB"[number % 3 > 0],
            "q3": "<b>Dull</b>",
        }
        save_answers(version=version, participant=session.participant, video=video, answers=answers)
    video.segments.create(start_s=0, end_s=10, name="Opening")
    video.segments.create(start_s=10, end_s=20, name="Small print")
    return sessions


def test_quiz_results_stand_beside_their_segment(video, sessions, designer, researcher):
    url = f"/api/v1/videos/{video.pk}/segment-results/"
    opening, small_print = designer.api.get(url).json()["segments"]
    assert opening["quiz"] == []
    assert [(q["n_correct"], q["n_answers"]) for q in small_print["quiz"]] == [(4, 12)]
    assert b"4 of 12 right" in designer.web.get(video.get_absolute_url()).content
    rested = [user.api.get(url, {"group": "Rested?=Yes"}).json() for user in (researcher, designer)]
    assert [[q["n_answers"] for q in each["segments"][1]["quiz"]] for each in rested] == [[5], []]


def test_groups_are_compared_by_an_answer(video, sessions, designer):
    found = designer.api.get(f"/api/v1/videos/{video.pk}/comparison/", {"group": "Rested?=Yes"})
    assert [found.json()["overall"][side]["n"] for side in ("first", "second")] == [5, 7]


def test_a_viewers_words_lie_under_their_part(video, sessions, researcher):
    story = researcher.api.get(f"/api/v1/sessions/{sessions[0].pk}/story/").json()
    assert story["words"] == [
        {"question": "And the end?", "text": "<b>Dull</b>", "start_s": 15, "end_s": 30}
    ]
    page = researcher.web.get(f"/videos/{video.pk}/viewers/{sessions[0].pk}/").content.decode()
    assert 'data-start="15.0" data-end="30.0"' in page and "&lt;b&gt;Dull" in page
