"""Calibration in four blocks, from the page's plan to the session."""

import numpy as np
import pytest

from analysis.methods import live as scoring
from analysis.recordings.timeline import blocks_of
from attnweb.collect.live.steps import plan_for
from tests.support import live
from tests.support.jobs import drain
from tests.support.visits import Person

BLOCKS = ["low-1", "high-1", "high-2", "low-2"]


def four_blocks():
    """Chunks of a second, with blocks of 5 s from 2 s on, and then the video."""
    events = [[7000 + 5000 * at, block, 2000 + 5000 * at] for at, block in enumerate(BLOCKS)]
    stream = live.mindwave(np.repeat([0.0, 1.0, 0.0, 0.5], [7, 10, 5, 8]))
    entries = live.chunks_of(stream, events + live.played(24, 0, 5, "ended"))
    for second, entry in enumerate(entries):
        n_done = max(0, (second - 2) // 5)
        stage = "video" if second > 22 else "high" if 7 < second <= 17 else "low"
        entry["state"] = {"stage": stage, "done": BLOCKS[:n_done]}
    return entries


def test_each_clip_is_planned_in_two_halves_and_the_order_alternates(link):
    first, second = (plan_for(Person(link).visit)["clips"] for _ in range(2))

    assert [block["block"] for block in first] == BLOCKS
    assert [block["name"] for block in second] == ["high", "low", "low", "high"]
    assert [block["start_s"] for block in first] == [0, 0, 22.5, 22.5]
    assert {block["length_s"] for block in first} == {22.5}


def test_the_session_gets_every_block(person):
    person.send(four_blocks()).finish()
    drain()

    session = person.visit.session
    np.testing.assert_allclose(session.low_spans, [[2, 7], [17, 22]], atol=0.02)
    np.testing.assert_allclose(session.high_spans, [[7, 12], [12, 17]], atol=0.02)


@pytest.mark.parametrize(("second", "counts"), [(10, []), (15, [1, 1]), (28, [2, 2])])
def test_the_live_score_gets_the_finished_blocks(owner, person, monkeypatch, second, counts):
    given = []
    monkeypatch.setattr(scoring, "live_score", lambda _, *states, **__: given.extend(states))

    person.send(four_blocks()[:second])
    owner.api.get(f"/api/v1/visits/{person.visit.pk}/score/")

    assert [len(blocks_of(state)) for state in given] == counts
