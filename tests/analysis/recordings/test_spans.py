import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.recordings.spans import MOST_SPANS, format_spans, parse_spans
from analysis.recordings.timeline import Span


@pytest.mark.parametrize(
    "text",
    [
        "0-25.5;75-100",
        " 75 - 100 ; 0 - 25,5 ; ",
        "0:00–0:25.5;1:15—1:40",
        "'0−25.5 s; 75 s to 100 s",
        "0-25.5, 75-100,",
        "0-25.5,75-100",
        "0-25,5 75-100",
        "0-255e-1|75-100",
        "０－２５．５；７５－１００",
        "0-25.5\r\n75-100",
    ],
)
def test_spans_are_read_as_people_type_them(text):
    assert parse_spans(text) == (Span(0, 25.5), Span(75, 100))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("25", "“25” is not a span"),
        ("0-25;75-", "“75-” is not a span"),
        ("0-25-50", "is not a span"),
        ("0-25,5,75-100", "is not a span"),
        ("25-Jan", "“Jan” is not a time"),
        ("0-inf", "is not a time"),
        ("25-0", "25 to 0 s must end after it starts"),
        ("0-25;20-30", "0 to 25 s and 20 to 30 s overlap"),
        ("0-25;0-25", "overlap"),
        (";".join(f"{n}-{n + 1}" for n in range(MOST_SPANS + 1)), "at most 200"),
        ("1-2" * 10_000, "at most 200"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_spans_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_spans(text)


@given(st.lists(st.floats(-1, 1e5), unique=True, max_size=12).map(sorted))
def test_written_spans_read_back_exactly(times_s):
    spans = tuple(map(Span, times_s[::2], times_s[1::2]))

    assert parse_spans(format_spans(spans)) == spans
