import math
from dataclasses import replace

import pytest

from analysis.audience import comparison_words as words
from analysis.audience.comparison import Comparison, Difference
from analysis.audience.intervals import Estimate
from analysis.audience.lane_kinds import KINDS

SIDE = Estimate(0.5, 0.4, 0.6, 12)
UP, DOWN, FLAT, LEANING = (
    Difference(SIDE, SIDE, mean, mean - 0.05, mean + 0.05, p_value, 0)
    for mean, p_value in [(0.2, 0.001), (-0.2, 0.001), (0.01, 0.7), (0.052, 0.2)]
)


def compared(overall, lane="", of_cuts=True, **segments):
    kind = KINDS.get(lane)
    return Comparison("A", "B", None, None, None, overall, segments, kind, of_cuts=of_cuts)


@pytest.mark.parametrize(
    ("found", "parts"),
    [
        (compared(FLAT, Print=UP, End=LEANING), ["better in “Print”.", "the rest counted in"]),
        (compared(UP, Print=DOWN), ["less well in “Print”", "Even so, over the whole video"]),
        (compared(UP, Print=FLAT), ["better overall", "no segment differs clearly on its own"]),
        (compared(LEANING, Print=FLAT), ["no clear difference in attention", "More viewers"]),
        (compared(DOWN, "skipped"), ["In the new cut, viewers skipped less overall."]),
        (compared(UP, of_cuts=False), ["Attention was higher in “B” than in “A”, overall."]),
        (replace(compared(UP), measure="task demand"), ["task demand was higher overall"]),
        (compared(UP, "heart"), ["only segments can be compared"]),
        (compared(replace(UP, p_value=math.nan, n_preview=3)), ["No answer yet"]),
    ],
)
def test_the_headline_says_what_is_clear_and_no_more(found, parts):
    lines = words.headline(found)
    assert all(part in line for part, line in zip(parts, lines, strict=True))
    assert not any(letter.isdigit() for letter in "".join(lines))


def test_better_follows_what_a_lane_means():
    labels = [words.verdict(compared(UP, lane), UP).label for lane in ("", "skipped", "paused")]
    assert labels == ["Better", "Worse", "Higher"]


def test_an_interval_that_leaves_out_zero_is_explained_if_it_is_not_clear():
    assert words.verdict(compared(FLAT), LEANING).label == "Too early to say"
    assert words.figures(LEANING).startswith("+5 points, 95% interval +0.2 to +10; with several")
    assert words.figures(FLAT) == "+1 point, 95% interval −4 to +6"
