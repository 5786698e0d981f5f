"""What the demo's simulated viewers do and answer, beside their recordings."""

from dataclasses import asdict, astuple

import numpy as np

from analysis.recordings.simulated_viewers import Planted, simulate_conduct
from analysis.recordings.timeline import Span
from attnweb.demo.lesson import Slide, spans_of
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.studies.services import participant_for, update_participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings.services import create_session

N_WITHOUT_SENSOR = 20
DULL = 0.1
# By the slide that it is about. The first choice is the right one.
QUIZ = {
    "Watch the hands": ("Where do the corners go?", ["To the middle", "To the bottom edge"]),
    "Why it flies": ("Where should the weight lie?", ["Towards the nose", "Towards the tail"]),
    "The small print": ("Which paper will do?", ["Office paper", "Only card"]),
}


def add_viewers_without_sensors(video: Video, slides: tuple[Slide, ...]) -> None:
    """They feel lost in the hurried slide, and skip or drift off in a dull one."""
    spans, rng = spans_of(slides), _chance(slides)
    dull: Span | None = next((spans[s.title] for s in slides if s.engagement < DULL), None)
    planted = Planted(skipping=dull, wandering=dull, lost=spans["Why it flies"], share=0.55)
    before = video.study.participants.count()
    for number in range(before + 1, before + N_WITHOUT_SENSOR + 1):
        plays, actions = simulate_conduct(video.known_duration_s(), planted, rng, n_probes=2)
        person = participant_for(video.study, f"SIM{number:02}")
        create_session(
            participant=update_participant(person, attributes={"group": "AB"[number % 2]}),
            video=video,
            plays=[list(astuple(play)) for play in plays],
            actions=[list(astuple(action)) for action in actions],
            expects_recording=False,
        )


def add_quiz(video: Video, slides: tuple[Slide, ...]) -> None:
    """The more engaging a slide is, the more viewers get its question right."""
    spans, rng = spans_of(slides), _chance(slides)
    questions = [
        {"kind": "quiz", "text": text, "choices": sorted(choices), "right_answer": choices[0]}
        | {"required": False, **asdict(spans[title])}
        for title, (text, choices) in QUIZ.items()
    ]
    name = f"Quiz on {video}"
    quiz = create_questionnaire(study=video.study, video=video, name=name, questions=questions)
    keys = [question.key for question in quiz.current.questions.all()]
    chance = {slide.title: 0.45 + 0.55 * slide.engagement for slide in slides}
    for session in video.sessions.select_related("participant"):
        picks = [choices[rng.random() > chance[title]] for title, (_, choices) in QUIZ.items()]
        answers = dict(zip(keys, picks, strict=True))
        save_answers(
            version=quiz.current, participant=session.participant, video=video, answers=answers
        )


def _chance(slides: tuple[Slide, ...]) -> np.random.Generator:
    """The same each time, and another for each cut."""
    return np.random.default_rng([slide.length_s for slide in slides])
