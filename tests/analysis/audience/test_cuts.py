from dataclasses import replace

import numpy as np
import pytest

from analysis.audience.captions import Cue
from analysis.audience.cuts.aligning import Cut, align
from analysis.audience.cuts.spans import Found, find_span
from attnweb.answers.comparisons.thumbnails import thumbnails
from benchmarks.cuts import cut_of
from tests.support import films, lessons

pytestmark = pytest.mark.slow


def short_lesson(style, seed):
    rng = np.random.default_rng(seed)
    return [lessons.scene(name, style, rng, 8.4) for name in "ABCDE"]


def found_in(old, new, before, after):
    alignment = align(before, after)
    found = {name: find_span(alignment, *span) for name, span in lessons.spans(old).items()}
    for name, truth in lessons.spans(new).items():
        if found.get(name):
            assert (found[name].start_s, found[name].end_s) == pytest.approx(truth, abs=1.5)
    return {name: each and each.change for name, each in found.items()}


def silent(scenes, *coding):
    return replace(cut_of(scenes, *coding), cues=())


@pytest.mark.parametrize("style", lessons.STYLES)
def test_pictures_find_what_was_moved_shortened_or_removed_and_nothing_in_another_video(style):
    a, b, c, _, e = old = short_lesson(style, 0)
    new = [e, a, lessons.scene("", style, np.random.default_rng(9), 6), replace(b, seconds=4.3), c]
    before = silent(old)
    changes = found_in(old, new, before, silent(new, "-vf", "pad=320:240:0:30", "-crf", "30"))
    assert changes == {"A": "same", "B": "shorter", "C": "same", "D": None, "E": "same"}
    assert not any(found_in(old, [], before, cut_of(short_lesson(style, 1))).values())


def test_a_remade_part_is_a_guess_from_pictures_and_sure_from_captions():
    old = short_lesson("slides", 0)
    new = [replace(each, look=1) if each.name == "C" else each for each in old]
    before, after = cut_of(old), cut_of(new)
    assert found_in(old, new, before, after)["C"] == "same"
    assert found_in(old, new, before, replace(after, cues=()))["C"] == "changed"


def test_a_shared_opening_does_not_make_a_match_of_the_segment_that_holds_it():
    old = short_lesson("slides", 0)
    alignment = align(silent(old), silent([old[0], *short_lesson("slides", 1)[1:]]))
    assert not alignment.related
    assert find_span(alignment, 0, 25) is None


def test_plain_pictures_are_told_apart_by_colour_even_if_they_are_equally_bright(tmp_path):
    def cut(*colours):
        sources = "".join(f"color={each}:s=64x36:r=5:d=6[{each}];" for each in colours)
        joined = f"{sources}[{']['.join(colours)}]concat=n={len(colours)}"
        films.ffmpeg("-filter_complex", joined, *films.H264, path := tmp_path / "plain.mp4")
        duration_s = 6 * len(colours)
        return Cut(duration_s, thumbnails(path, name="", duration_s=duration_s, step_s=1))

    alignment = align(cut("red", "white", "green"), cut("green", "white"))
    assert find_span(alignment, 12, 18) == Found(0, 6, "same")
    assert find_span(alignment, 0, 6) is None


def test_one_picture_throughout_places_nothing():
    still = silent([lessons.scene("", "slides", np.random.default_rng(0), 20)])
    assert find_span(align(still, still), 5, 15) is None


def test_captions_alone_align_long_videos_and_scripts_without_spaces():
    rng = np.random.default_rng(0)
    lines = ["".join(map(chr, rng.integers(0x4E00, 0x5000, 12))) for _ in range(500)]
    old, new = (
        Cut(4 * len(kept), cues=[Cue(4 * at, 4 * at + 4, line) for at, line in enumerate(kept)])
        for kept in (lines, lines[:100] + lines[150:])
    )
    alignment = align(old, new)
    assert find_span(alignment, 1000, 1100) == Found(800, 900, "same")
    assert find_span(alignment, 420, 580) is None
