"""What was going on during one stretch, set against the rest of the video."""

from dataclasses import dataclass, replace

from analysis.audience.content import observations as whole
from analysis.audience.content import pace
from analysis.audience.content.observations import Content, length
from analysis.audience.content.stretches import Stretch, unusually_long, usual_s

MEASURE_KEYS = ("still", "silence", "pace", "since_change")
ENOUGH_SHARED_S = 10
LEAST_SCENE_S, LEAST_SCENES = 30, 5
NOT_MEASURED, SCENE = "not measured", "Last big change"


@dataclass(frozen=True)
class Measure:
    """`here` and `elsewhere` are short texts for `value` and `usual`, which are None if unknown.

    `pace` is in words, or characters, a minute. The others are in seconds.
    """

    key: str
    label: str
    here: str
    elsewhere: str = ""
    stands_out: bool = False
    value: float | None = None
    usual: float | None = None


def measures_of(content: Content, span: Stretch) -> list[Measure]:
    """One for each of `MEASURE_KEYS`."""
    speech = _observed(content, span, whole.FAST_SPEECH, "pace") or _pace(content, span)
    if span.start_s >= content.measured_s:
        return [
            Measure("still", "Still picture", NOT_MEASURED),
            Measure("silence", "Silence", NOT_MEASURED),
            speech,
            Measure("since_change", SCENE, NOT_MEASURED),
        ]
    still = _observed(content, span, whole.STILL, "still") or _still(content, span)
    silence = _observed(content, span, whole.SILENCE, "silence") or _silence(content, span)
    scene = _since_change(content, span)
    # A still picture is an unchanged scene too, which need not be said twice.
    return [still, silence, speech, replace(scene, stands_out=False) if still.stands_out else scene]


def _observed(content: Content, span: Stretch, kind: str, key: str) -> Measure | None:
    """The whole video's observation that the stretch lies in, or that lies in the stretch."""
    own = [each for each in content.observations if each.kind == kind]
    for each in sorted(own, key=lambda each: -each.stretch.shared_s(span)):
        enough_s = min(ENOUGH_SHARED_S, span.length_s / 2, each.stretch.length_s / 2)
        if each.stretch.shared_s(span) >= enough_s:
            return Measure(key, each.label, each.here, each.elsewhere, True, each.value, each.usual)
    return None


def _longest_s(stretches: list[Stretch], span: Stretch) -> int:
    return round(max((each.shared_s(span) for each in stretches), default=0))


def _still(content: Content, span: Stretch) -> Measure:
    stretches = content.rests
    here_s, usual = _longest_s(stretches, span), usual_s(stretches, span, content.measured_s)
    elsewhere = "" if usual is None else whole.usually_still(usual)
    if stretches == [Stretch(0, content.measured_s)]:
        elsewhere = "still throughout"
    here = length(here_s) if here_s else "none"
    return Measure("still", "Still picture", here, elsewhere, False, here_s, usual)


def _silence(content: Content, span: Stretch) -> Measure:
    if content.soundless:
        return Measure("silence", "Sound", content.soundless)
    here_s, usual = _longest_s(content.pauses, span), whole.usual_pause_s(content.pauses, span)
    here = length(here_s) if here_s else "none"
    return Measure("silence", "Silence", here, whole.usually_silent(usual), False, here_s, usual)


def _pace(content: Content, span: Stretch) -> Measure:
    if not content.cues:
        return Measure("pace", "Words a minute", NOT_MEASURED)
    speech = content.speech
    fast = [each.stretch for each in content.observations if each.kind == whole.FAST_SPEECH]
    rest = ~pace.seconds_in(speech, span, *fast)
    rates = (pace.per_minute(speech, each) for each in (pace.seconds_in(speech, span), rest))
    rate, usual = (None if each is None else round(each) for each in rates)
    elsewhere = "" if usual is None else f"usually {usual}"
    if pace.differs(speech, span, rest) < 0:
        here = f"{rate} {speech.unit} a minute"
        return Measure("pace", "Slow speech", here, elsewhere, True, rate, usual)
    label, here = f"{speech.unit.capitalize()} a minute", "no speech" if rate is None else str(rate)
    return Measure("pace", label, here, elsewhere, False, rate, usual)


def _since_change(content: Content, span: Stretch) -> Measure:
    """How long the scene had lasted when the stretch began, against how long scenes last."""
    scenes, duration_s = content.scenes, content.measured_s
    scene = next(each for each in scenes if span.start_s < each.end_s)
    so_far = Stretch(scene.start_s, span.start_s)
    usual = usual_s(scenes, scene, duration_s) if len(scenes) > 1 else None
    others = [each for each in scenes if each is not scene]
    is_long = so_far in unusually_long([so_far, *others], duration_s, least_s=LEAST_SCENE_S)
    goes_on = scene.shared_s(span) >= min(ENOUGH_SHARED_S, span.length_s / 2)
    stands_out = is_long and goes_on and len(scenes) >= LEAST_SCENES
    elsewhere = "" if usual is None else f"usually every {length(usual)}"
    here = f"{length(so_far.length_s)} before" if scene.start_s else "none yet"
    return Measure("since_change", SCENE, here, elsewhere, stands_out, so_far.length_s, usual)
