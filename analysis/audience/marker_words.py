"""What an editor's marker says, for a moment and for one of the team's comments."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.audience.evidence import words
from analysis.audience.moments import Moment
from analysis.audience.phrases import one_line
from analysis.audience.remarks import DONE, TO_FIX, Remark
from analysis.audience.wording import moment_size

MOMENT_COLOURS = {"peak": "Green", "dip": "Red", "reaction": "Purple"}
STATE_COLOURS = {TO_FIX: "Red", "": "Blue", DONE: "Green"}
LONGEST_NAME, LONGEST_LINE = 80, 4000


@dataclass(frozen=True)
class Marker:
    """`end_s` is None for one point in time. `note` may have several lines."""

    start_s: float
    end_s: float | None
    name: str
    note: str
    colour: str


def moment_marker(moment: Moment, simulated: bool) -> Marker:
    borne_out = [words.sentence(moment)] * (not moment.lane and words.is_borne_out(moment))
    note = " ".join([*borne_out, words.describe(moment), *moment.warnings])
    name, colour = _marked(_name(moment), simulated), MOMENT_COLOURS[words.tone(moment)]
    return Marker(moment.start_s, moment.end_s, name, note, colour)


def remark_marker(remark: Remark, moments: Sequence[Moment], simulated: bool) -> Marker:
    """It also names the moment that it lies on, which is all that a bare mark has to say."""
    found = [_name(each) for each in moments if remark.is_on(each.start_s, each.end_s)][:1]
    gist = one_line(remark.text, LONGEST_NAME) or "".join(found)
    name = f"{remark.label}: {gist}" if gist else remark.label
    by = f"{remark.label}, from {remark.author}" if remark.author else remark.label
    said = f"{by}: {remark.text}" if remark.text else f"{by}."
    lines = [*said.splitlines(), *(f"({each}.)" for each in found)]
    note = "\n".join(one_line(line, LONGEST_LINE) for line in lines)
    colour = STATE_COLOURS[remark.state]
    return Marker(remark.start_s, remark.end_s, _marked(name, simulated), note, colour)


def _name(moment: Moment) -> str:
    if moment.lane:
        return words.sentence(moment).removesuffix(".")
    return f"{moment.kind.capitalize()}: {moment_size(moment)}"


def _marked(name: str, simulated: bool) -> str:
    return f"{name} (simulated)" if simulated else name
