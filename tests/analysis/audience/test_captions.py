import pytest

from analysis.audience.captions import Cue, cues_between, read_captions
from analysis.errors import InputError

SRT = """1
00:00:01,000 --> 00:00:03,500
<i>Café</i> & x < 3
is open

2
00:01:04,000 --> 00:01:06,000
{\\an8}42
"""
WEBVTT = """WEBVTT - lesson
Kind: captions

STYLE
::cue { color: red }

opening
00:01.000 --> 00:03.500 align:start
<v Teacher><c.loud>Café</c> &amp; x &lt; 3
is <00:02.000>open

NOTE never
spoken

second cue
00:01:04.000 --> 00:01:06.000
42
"""
CUES = [Cue(1, 3.5, "Café & x < 3 is open"), Cue(64, 66, "42")]


@pytest.mark.parametrize(
    "data",
    [
        SRT.encode(),
        WEBVTT.encode(),
        WEBVTT.replace("\n", "\r\n").encode("utf-8-sig"),
        SRT.encode("utf-16"),
        SRT.replace("\n", "\r").encode(),
        SRT.replace("\n\n", "\n").encode(),
        SRT.replace("\n", "\n\n").encode(),
        SRT.replace(",", ".").encode(),
    ],
)
def test_forms_of_the_same_captions_read_alike(data):
    assert read_captions(data, "c.srt") == CUES


def test_an_arrow_in_speech_is_speech():
    assert (
        read_captions(b"00:01,0 --> 00:02,0\ninput --> output", "c")[0].text == "input --> output"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Only a transcript.", "c.srt: no captions"),
        ("\0\0\0\x18ftypmp42\0\0\0\0", "c.srt is not a text file. Upload an SRT"),
        (SRT.replace("01:06", "01:x6"), "c.srt, line 7: cannot read"),
        (SRT.replace("01:06", "00:06"), "c.srt, line 7: this caption ends before"),
    ],
)
def test_bad_captions_name_the_file_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_captions(text.encode(), "c.srt")


def test_control_characters_are_no_part_of_a_caption():
    data = b"00:01,0 --> 00:02,0\n\x1b[32mClose the valve\x1b[0m, then wait for the gauge to fall."
    assert read_captions(data, "c")[0].text == "Close the valve, then wait for the gauge to fall."


def test_cues_that_only_touch_a_span_are_left_out():
    assert cues_between(CUES, 3, 64) == CUES[:1]
