from dataclasses import replace

import numpy as np
import pytest

from analysis.audience.captions import Cue
from analysis.audience.content import picture
from analysis.audience.content.measured import Measured
from analysis.audience.content.observations import Content
from analysis.audience.content.observed import observe_moments
from analysis.audience.content.speech import speech_of
from analysis.audience.moments import Evidence, Moment

LENGTH_S = 240


def measured(*, changes_s=range(1, LENGTH_S), silent=(), room_db=-120, length_s=LENGTH_S):
    change, level_db = np.zeros(length_s), np.full(10 * length_s, -20.0)
    change[list(changes_s)] = 0.2
    for start_s, end_s in silent:
        level_db[10 * start_s : 10 * end_s] = room_db
    return Measured(change, change, level_db, np.empty(0))


def captions(fast=(0, 0), words=20):
    """150 words a minute, and 15 times `words` in the fast stretch."""
    return [
        Cue(s, s + 4, " ".join(f"w{s}x{n}" for n in range(words if s in range(*fast) else 10)))
        for s in range(0, LENGTH_S, 4)
    ]


def found(arrays=None, cues=()):
    return [(o.kind, o.start_s, o.end_s) for o in Content(LENGTH_S, arrays, cues).observations]


def dip(start_s, end_s, kind="dip", **more):
    return Moment(kind, start_s, end_s, -0.2, 0.001, 10, 12, **more)


PLANTED = Content(
    LENGTH_S,
    measured(changes_s=[*range(1, 31), *range(90, LENGTH_S)], silent=[(120, 135)]),
    captions(fast=(180, 212)),
)


@pytest.mark.parametrize(
    ("changes_s", "length_s", "expected"),
    [
        ([*range(5, 61, 5), *range(120, 240, 5)], 240, [(60, 120)]),
        (range(60, 120), 120, [(0, 60)]),
        (range(50, 240, 50), 240, []),
        ([s for s in range(1, 240) if s % 60 < 40], 240, []),
        ([], 240, []),
        ([3], 240, []),
    ],
    ids=["one long slide", "half the video", "slow slides", "a habit", "still", "after a title"],
)
def test_a_still_stands_out_only_against_the_rest(changes_s, length_s, expected):
    arrays = measured(changes_s=changes_s, length_s=length_s)
    assert found(arrays) == [("still", *span) for span in expected]


@pytest.mark.parametrize("corner", [np.s_[:4, :4], np.s_[60:, 120:]], ids=["clock", "inset"])
def test_noise_and_a_restless_corner_do_not_hide_a_long_slide(corner):
    rng = np.random.default_rng(0)
    frames = np.full((90 * picture.RATE_HZ, 3, picture.HEIGHT, picture.WIDTH), 128, np.uint8)
    for start_s in (0, 5, 10, 15, 20, 60, 65, 70, 75, 80, 85):
        frames[start_s * picture.RATE_HZ :, 0, 10:40, 10:100] = rng.integers(255, size=(30, 90))
    for frame in frames:
        frame[0][corner] = rng.integers(255, size=frame[0][corner].shape)
    noisy = (frame + rng.normal(0, 3, frame.shape) for frame in frames)
    arrays = Measured(*picture.picture_changes(noisy), np.empty(0), np.empty(0))
    [still] = Content(90, arrays).observations
    assert (still.label, still.start_s, still.end_s) == ("Nearly still picture", 20, 60)


def test_room_tone_is_silence_but_soft_speech_and_regular_pauses_are_not():
    assert found(measured(silent=[(50, 60)], room_db=-42)) == [("silence", 50, 60)]
    soft = np.tile([-36, -38, -37, -52, -55, -54, -45, -44, -43, -40], 10)
    assert found(measured(silent=[(50, 60)], room_db=soft)) == []
    assert found(measured(silent=[(s, s + 6) for s in range(10, 240, 30)])) == []


@pytest.mark.parametrize(
    ("level_db", "words"), [(np.empty(0), "no sound track"), (np.full(2400, -120), "no sound thr")]
)
def test_a_video_without_sound_has_no_silence(level_db, words):
    content = Content(LENGTH_S, replace(measured(), level_db=level_db))
    [observed] = observe_moments(content, [dip(10, 30)])
    assert content.observations == observed.suggestions == []
    assert words in observed.measures[1].here and words in content.notes[0]


def test_rolling_captions_count_each_word_once():
    plain, rolled = captions(fast=(100, 140)), []
    for last, cue in zip(["", *(each.text for each in plain)], plain, strict=False):
        rolled += [
            Cue(cue.start_s, cue.end_s - 0.01, f"{last} {cue.text}"),
            replace(cue, start_s=cue.end_s - 0.01),
        ]
    overlapping = [replace(cue, end_s=cue.end_s + 4) for cue in plain[:-1]] + plain[-1:]
    for cues in (plain, rolled, overlapping):
        [fast] = Content(LENGTH_S, cues=cues).observations
        assert (fast.start_s, fast.end_s, fast.value, fast.usual) == (100, 140, 300, 150)


@pytest.mark.parametrize(
    ("text", "n", "unit"),
    [
        (">> DR. RUIZ: [sighs] Open the valve. (music) ♪ ♪", 3, "words"),
        ("- Speaker 1: Done. - Ana: Good - very good", 4, "words"),
        ("Here is the rule: wait until 10:30", 7, "words"),
        ("again again again", 3, "words"),
        ("先关闭阀门。【音乐】", 5, "characters"),
        ("น้ำมัน", 4, "characters"),
    ],
)
def test_only_what_is_spoken_is_counted(text, n, unit):
    speech = speech_of([Cue(s, s + 2, text) for s in (0, 2, 4)], 6)
    assert (speech.words.sum(), speech.unit) == (pytest.approx(3 * n), unit)


def test_a_gap_in_the_captions_makes_the_rest_no_faster():
    assert found(cues=[cue for cue in captions() if not 20 < cue.start_s < 160]) == []
    assert found(cues=[Cue(0, 9, "[Music]")]) == []


def test_each_dip_gets_what_stands_out_in_it_and_a_suggestion_that_names_it():
    moments = [dip(40, 70), dip(118, 140), dip(190, 205), dip(150, 170), dip(40, 70, "peak")]
    observed = observe_moments(PLANTED, moments)
    assert [[(m.label, m.here, m.elsewhere) for m in o.standing_out] for o in observed] == [
        [("Still picture", "60 s", "usually moving")],
        [("Silence", "15 s", "usually none")],
        [("Fast speech", "300 words a minute", "usually 150")],
        [],
        [("Still picture", "60 s", "usually moving")],
    ]
    backing = [[each.because for each in o.suggestions] for o in observed]
    assert backing == [
        ["still picture, 60 s"],
        ["silence, 15 s"],
        ["fast speech, 300 words a minute"],
        [],
        [],
    ]
    assert [each.here for each in observed[3].measures] == ["none", "none", "150", "60 s before"]
    assert observed[0].measures[3].value == 10


def test_a_long_scene_and_slow_speech_stand_out_in_a_dip():
    arrays = replace(measured(), cuts_s=np.r_[10:101:10, 200:240:10])
    content = Content(LENGTH_S, arrays, captions(fast=(160, 180), words=4))
    late, early = observe_moments(content, [dip(160, 180), dip(105, 125)])
    assert [each.because for each in late.suggestions] == [
        "slow speech, 60 words a minute",
        "long scene",
    ]
    assert (late.measures[3].value, late.measures[3].usual, early.standing_out) == (60, 10, [])


def test_another_lane_backs_a_suggestion_only_if_it_bears_the_dip_out():
    lanes = [Evidence(lane, "supports") for lane in ("lost", "quiz", "wandering", "skipped")]
    moments = [
        dip(0, 9, evidence=tuple(lanes)),
        dip(0, 9, evidence=(Evidence("lost", "unchanged"), Evidence("quiz", "disagrees"))),
        dip(0, 9, "rise", lane="lost"),
        dip(0, 9, "rise", lane="replayed"),
    ]
    observed = observe_moments(Content(LENGTH_S), moments)
    assert [[each.because for each in o.suggestions] for o in observed] == [
        ["I'm lost presses", "minds elsewhere"],
        [],
        ["I'm lost presses"],
        [],
    ]
    assert {each.here for each in observed[0].measures} == {"not measured"}
