"""No two statements about one audience may seem to disagree."""

import re

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from analysis.audience import trust_words
from analysis.audience.conduct import conduct_series
from analysis.audience.evidence import words
from analysis.audience.evidence.answer import answer, leading
from analysis.audience.evidence.order import worst_first
from analysis.audience.evidence.probe_check import ProbeCheck
from analysis.audience.evidence.testing import Reliability
from analysis.audience.evidence.weighing import WEAK_WARNING, Weighed, weigh
from analysis.audience.findings import conclude
from analysis.audience.lanes import lane_data, stacked
from analysis.audience.moments import Evidence, Moment
from analysis.audience.trust import Trust, _viewers_needed
from analysis.recordings.simulated_viewers import Planted
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Span
from tests.support import no_device

SECONDS = 120
DIP = Moment("dip", 10, 30, -0.2, 0.001, 9, 10)
SHARES = st.floats(0, 1) | st.floats(0.79, 0.81)


def assert_verdict_follows(trust, moments):
    figure = trust_words.reliability_figure(trust)
    verdict = trust_words.describe_trust(trust, moments)
    if figure == "Unknown":
        assert "cannot be estimated" in verdict
        return
    assert ("not reliable" in verdict) == (float(figure) < 0.8), (figure, verdict)
    assert ("should make it so" in verdict) == (0.2 <= trust.judged_reliability < 0.8)
    assert ("curve is reliable" in verdict) == (float(figure) >= 0.8 and trust.can_find_moments)
    assert not moments or "not reliable" not in verdict or "moments are clear" in verdict
    quoted = re.findall(r"\d\.\d+", trust_words.explain_reliability(trust))
    assert set(quoted) <= {"0.8", figure}


@given(whole=SHARES, beyond=st.none() | SHARES, n=st.integers(4, 500), has_dip=st.booleans())
@example(whole=0.94, beyond=0.796, n=16, has_dip=True)
@example(whole=0.7999999, beyond=None, n=30, has_dip=False)
@example(whole=0.8, beyond=None, n=30, has_dip=False)
@example(whole=0.94, beyond=None, n=5, has_dip=False)
def test_the_verdict_follows_from_the_figure_as_it_is_shown(whole, beyond, n, has_dip):
    slow = {} if beyond is None else {"drifts": ("a drift",), "reliability_beyond_drift": beyond}
    needed = _viewers_needed(whole if beyond is None else beyond, n)
    assert_verdict_follows(Trust(n, n >= 6, whole, needed, **slow), [DIP] * (has_dip and n >= 6))


@given(lower=st.floats(0.3, 0.7) | st.floats(0.49, 0.51), width=st.floats(0.001, 0.3))
def test_a_probe_check_is_confirmed_only_by_an_interval_that_reads_above_chance(lower, width):
    check = ProbeCheck(10, lower + width / 2, lower, lower + width)
    shown = re.search(r"interval ([\d.]+) to ([\d.]+),", text := words.describe_check(check))
    assert ("probe told" in text) == (float(shown[1]) > 0.5) == (not words.check_notes(check))
    assert ("wrong way" in text) == (float(shown[2]) < 0.5)


@given(figure=SHARES, p_value=st.floats(0.0001, 1) | st.floats(0.049, 0.051), found=st.booleans())
def test_a_lanes_verdict_fits_its_figures_and_its_findings(figure, p_value, found):
    lane = Reliability("skipped", "Skipped", 30, figure, p_value)
    finding = Moment("rise", 10, 30, 0.3, 0.01, 9, 30, lane="skipped")
    verdict = words.describe_reliability(lane, Weighed(findings=[finding] * found))
    shown, shown_p = map(float, re.findall(r"\d\.\d+", words.reliability_figures(lane)))
    assert ("share it" in verdict) == (shown_p <= 0.05)
    assert not verdict.startswith("Viewers share") or shown >= 0.8
    assert "No more alike" not in verdict or shown < 0.8
    assert not found or not re.search("chance|no marked", verdict)


def generated(seed):
    """Some viewers with a score, perhaps a dip, a drift, and skipping elsewhere."""
    rng, time_s = np.random.default_rng(seed), np.arange(SECONDS)
    n_scored = [0, 4, 5, 8, 12, 24][seed % 6]
    truth = 0.6 - rng.choice([0, 0.08, 0.3]) * (abs(time_s - 30) < 10)
    truth -= rng.choice([0, 0, 0.3]) * time_s / SECONDS
    scores = np.full((24, SECONDS), np.nan)
    if n_scored:
        scores[:n_scored] = simulate_scores(truth, n_scored, seed=seed)
    planted = Planted(Span(70, 90), share=0.5) if rng.random() < 0.5 else Planted()
    viewers = no_device.viewers(planted, 24, seed, SECONDS)
    series = stacked([conduct_series(*each, SECONDS) for each in viewers])
    moments, trust = conclude(scores)
    return weigh(moments, trust, scores, lane_data(series)), trust


@pytest.mark.parametrize("seed", range(24))
def test_headline_list_verdict_and_lanes_agree(seed):
    weighed, trust = generated(seed)
    said, listed = " ".join(answer(weighed, trust)), worst_first(weighed.listed)
    assert_verdict_follows(trust, weighed.firm)
    assert not (listed and "Nothing stands out" in said), said
    assert not ("plan on" in said and trust.more_viewers is not None), said
    if (lead := leading(weighed, trust)) and words.tone(lead) == "dip":
        assert lead == listed[0]
    for lane in words.other_lanes(weighed):
        if any(each.lane == lane.lane for each in weighed.findings):
            assert "chance" not in words.describe_reliability(lane, weighed)


def test_a_weak_moment_is_not_also_called_unlikely_by_chance():
    weak = Moment("dip", 10, 30, -0.2, 0.045, 9, 10, (WEAK_WARNING,))
    assert words.title(weak).startswith("Possible dip") and "Chance" not in words.describe(weak)
    assert "Chance alone" in words.describe(DIP)


def test_dips_come_first_and_worst_first():
    cited = (Evidence("lost", "supports"),)
    ordered = [
        Moment("dip", 90, 99, -0.3, 0.01, 9, 10),
        DIP,
        Moment("rise", 70, 80, 0.2, 0.01, 5, 30, lane="hidden", evidence=cited),
        Moment("rise", 60, 70, 0.4, 0.01, 12, 30, lane="skipped"),
        Moment("dip", 0, 9, -0.4, 0.045, 9, 10, (WEAK_WARNING,)),
        Moment("peak", 50, 60, 0.5, 0.01, 9, 10),
        Moment("peak", 30, 40, 0.1, 0.01, 9, 10),
        Moment("rise", 5, 9, 0.9, 0.001, 29, 30, lane="replayed"),
    ]
    assert worst_first(sorted(ordered, key=lambda moment: moment.start_s)) == ordered
