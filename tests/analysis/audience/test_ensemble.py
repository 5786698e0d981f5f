import csv
import io

import numpy as np
import pytest
from scipy import stats

from analysis.audience.ensemble import ensemble, smooth
from analysis.audience.tables import ENSEMBLE_COLUMNS, ensemble_rows, trace_rows
from analysis.errors import InputError
from analysis.recordings.simulation import simulate_scores
from analysis.tables import write_csv

pytestmark = pytest.mark.filterwarnings("error")
NAN = np.nan


def test_the_band_is_students_interval():
    scores = simulate_scores(np.full(3, 0.5), 7, seed=0)
    expected = stats.ttest_1samp(scores, 0).confidence_interval()
    curve = ensemble(scores)
    assert curve.lower == pytest.approx(expected.low)
    assert curve.upper == pytest.approx(expected.high)


def test_one_viewer_has_no_band_and_none_have_no_mean():
    curve = ensemble(np.array([[0.2, 0.3, NAN], [0.8, NAN, NAN]]))
    np.testing.assert_equal(curve.n, [2, 1, 0])
    np.testing.assert_equal(curve.mean, [0.5, 0.3, NAN])
    np.testing.assert_equal([curve.lower, curve.upper], [[0, NAN, NAN], [1, NAN, NAN]])
    np.testing.assert_equal(ensemble(np.empty((0, 2)), smooth_s=3).mean, [NAN, NAN])


def test_a_chance_tie_is_not_certainty():
    assert ensemble(np.array([[0.0, 0.2], [0.0, 0.6], [0.0, 0.4]])).upper[0] > 0.3


def test_smoothing_is_centred_and_keeps_gaps():
    np.testing.assert_allclose(smooth(np.array([0, 1, NAN, 1, 0]), 3), [0.5, 0.5, NAN, 0.5, 0.5])
    assert smooth(np.eye(7)[3], 2)[2:5] == pytest.approx([0.25, 0.5, 0.25])
    assert smooth(np.array([0, 1.0]), 10**30) == pytest.approx([0.5, 0.5])
    with pytest.raises(InputError, match="Smoothing"):
        smooth(np.zeros(3), 0)


def read_back(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def test_rows_count_seconds_from_zero_and_leave_gaps_empty():
    text = write_csv(ENSEMBLE_COLUMNS, ensemble_rows("v", ensemble(np.array([[0.25, NAN]]))))
    assert read_back(text)[1:] == [["v", "0", "0.25", "", "", "1"], ["v", "1", "", "", "", "0"]]
    assert list(trace_rows("v", "p", np.array([0.5]))) == [("v", "p", 0, 0.5)]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-1+A1", "'-1+A1"),
        (" +A1", "' +A1"),
        ("a;=A1", "a;'=A1"),
        ("\t=A1", "\t'=A1"),
        ("-0.5", "-0.5"),
        (-0.25, "-0.25"),
        (-3, "-3"),
        (2e-9, "2e-09"),
        ('a-b, "c"', 'a-b, "c"'),
        (None, ""),
    ],
)
def test_formulas_are_defused_and_numbers_are_not(value, cell):
    assert read_back(write_csv([value, "b"], [[value, 1]])) == [[cell, "b"], [cell, "1"]]
