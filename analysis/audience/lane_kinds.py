"""Each kind of evidence: how it is averaged, tested and spoken of. A new lane is one entry."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.audience import lane_values
from analysis.methods.targets import ATTENTIVENESS


class Test(Enum):
    """What a finding in a lane would be. The methods are in docs/statistics.md."""

    NONE = auto()
    SUPPORT = auto()  # none of its own, but it can bear another lane's out
    ACTS = auto()  # many did it in one stretch
    ANSWERS = auto()  # many said it in one part
    REACTION = auto()  # a short, shared rise or fall
    LEAVING = auto()  # a fall that is steeper than before and after


@dataclass(frozen=True)
class LaneKind:
    """`holds` is 1 if a rise means that the video holds people, -1 if it loses them, or else 0.

    `rise` and `fall` are clauses, where `{count}` stands for "9 of 30". `never` is said of a lane
    that stays at its best. In a `yes_no` lane, a lone viewer's value shows through any average.
    """

    key: str
    title: str
    line: str
    help: str
    style: str = "scores"
    unit: str = "%"
    prepare: Callable[[Floats], Floats] = lane_values.as_it_is
    prepare_test: Callable[[Floats], Floats] | None = None
    test: Test = Test.NONE
    holds: int = 0
    yes_no: bool = False
    heading: str = ""
    rise: str = ""
    fall: str = ""
    never: str = ""


_act = partial(LaneKind, test=Test.ACTS, yes_no=True)
_body = partial(
    LaneKind, style="change", unit="SD", test=Test.REACTION,
    prepare=lane_values.quick_change, prepare_test=lane_values.quick_change_after_onset,
)  # fmt: skip
_NOT_ATTENTION = "It shows where viewers reacted together. It is not attention, up or down."
_EITHER = "It can mean interest or confusion, and often follows a change of picture."

RETENTION = LaneKind(
    "retention", "Imported retention", "Share watching",
    "From another audience, such as YouTube's, so it is kept apart and has no band. Replays can "
    "lift it over 100%. Every such curve falls, fastest at the start and the end.",
    test=Test.LEAVING, holds=1, heading="Drop in retention", fall="imported retention fell steeply",
)  # fmt: skip

_KINDS = (
    LaneKind(
        "watching", "Still watching", "Still watching",
        "The share of viewers who got this far. People who were asked to take part rarely leave.",
        test=Test.LEAVING, holds=1, yes_no=True, heading="Leaving",
        fall="{count} stopped watching", never="Nobody left early.",
    ),
    _act(
        "skipped", "Skipped", "Skipped",
        "Of those who got this far, the share who jumped over this second and never saw it.",
        prepare_test=lane_values.without_jumps_to_end,
        holds=-1, heading="Skipping", rise="{count} skipped",
        fall="fewer skipped than elsewhere", never="Nobody skipped.",
    ),
    _act(
        "replayed", "Replayed", "Replayed",
        f"The share of viewers who saw this second more than once. {_EITHER}",
        prepare_test=lane_values.without_restarts, heading="Replaying", rise="{count} replayed",
        fall="fewer replayed than elsewhere", never="Nobody replayed.",
    ),
    _act(
        "paused", "Paused", "Paused",
        f"The share of viewers who paused within 2 seconds of here. {_EITHER}",
        prepare_test=lane_values.after_opening, heading="Pausing", rise="{count} paused",
        fall="fewer paused than elsewhere", never="Nobody paused.",
    ),
    _act(
        "hidden", "Tab hidden", "Tab hidden",
        "The share of viewers who switched to another tab or app within 2 seconds of here.",
        prepare_test=lane_values.after_opening,
        holds=-1, heading="Switching away", rise="{count} switched away",
        fall="fewer switched away than elsewhere", never="Nobody switched away.",
    ),
    LaneKind(
        "wandering", "Mind elsewhere", "Mind elsewhere",
        "Of those whom a probe asked in this part, the share who said that their mind was "
        "elsewhere. Answers are few, so they speak of a part and not of a second.",
        prepare=lane_values.by_part, prepare_test=lane_values.as_it_is,
        test=Test.ANSWERS, holds=-1, yes_no=True,
        heading="Wandering minds", rise="{count} who were asked said their mind was elsewhere",
        fall="fewer minds wandered than elsewhere",
        never="Nobody said that their mind was elsewhere.",
    ),
    _act(
        "lost", "I'm lost", "Pressed I'm lost",
        "The share of viewers who pressed I'm lost here or in the next 7 seconds.",
        holds=-1, heading="Feeling lost", rise="{count} pressed I'm lost",
        fall="fewer pressed I'm lost than elsewhere", never="Nobody pressed I'm lost.",
    ),
    LaneKind(
        "quiz", "Quiz", "Right answers",
        "The share of right answers to the questions about this part. A low one may be a hard "
        "question, so the quiz can bear a finding out but makes none.",
        test=Test.SUPPORT, holds=1, yes_no=True,
        rise="the quiz went better than elsewhere",
        fall="the quiz went worse than elsewhere",
    ),
    _body(
        "heart", "Heart rate", "Heart rate",
        f"Quick changes in heart rate, against each viewer's usual swing. {_NOT_ATTENTION}",
        heading="Shared heart reaction",
        rise="heart rates rose together", fall="heart rates fell together",
    ),
    _body(
        "blinks", "Blinks", "Blink rate",
        f"Quick changes in blinking, against each viewer's usual swing. {_NOT_ATTENTION}",
        heading="Shared blinking",
        rise="viewers blinked more", fall="viewers blinked less",
    ),
    LaneKind(
        "skin_level", "Skin conductance", "Tonic level",
        "How far the skin's slow level lies from each viewer's own average. It rises with "
        "arousal, but also with warmth and with the time that a sensor has been worn.",
        style="change", prepare=lane_values.relative_to_own_mean,
    ),
    LaneKind(
        "skin_response", "Skin responses", "Viewers responding",
        "The share of viewers whose skin conductance is rising quickly. A response comes 1 to "
        "3 seconds after its cause, which may be surprise, effort or a movement.",
        prepare=np.sign, test=Test.ACTS, yes_no=True, heading="Shared skin response",
        rise="{count} had a skin response", fall="fewer had a skin response than elsewhere",
    ),
    LaneKind(
        "heat_flux", "Heat flux", "Heat flux",
        "The heat leaving the skin, against each viewer's own average. "
        "It has not been shown to follow attention.",
        style="change", unit="W/m²", prepare=lane_values.from_own_mean,
    ),
)  # fmt: skip
KINDS = {kind.key: kind for kind in _KINDS}


def score_kind(measure: str) -> LaneKind:
    """The score as a lane. Only attentiveness says whether the video holds people."""
    is_attention = measure == ATTENTIVENESS
    key, name = ("attention", "attention") if is_attention else ("score", measure)
    return LaneKind(
        key, name.capitalize(), name.capitalize(), "", unit="", test=Test.SUPPORT,
        holds=int(is_attention), rise=f"{name} rose", fall=f"{name} dipped",
    )  # fmt: skip
