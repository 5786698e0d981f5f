"""Messages of the ThinkGear Connector (NeuroSky, "ThinkGear Socket Protocol", 2010).

They are scanned and not parsed as JSON, since a capture may begin with binary packets, be cut
anywhere, and have any separator. The protocol has no time, but some loggers add one.
"""

import re

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.text.scan import find_word, integers_after, load_ascii
from analysis.recordings.text.stamps import unix_scale
from analysis.recordings.thinkgear.seconds import Stream, to_recording

KEY = re.compile(rb"""["'](raweeg|poorsignallevel|esense)["']\s*:""", re.IGNORECASE)
TIME = re.compile(rb"""["'](?:timestamp|time|ts|t)["']\s*:\s*(\d{10,19}(?:\.\d+)?)""")


def matches(source: Source) -> bool:
    return bool(KEY.search(source.head.replace(b"\0", b"")))


def read(source: Source, options: ReadOptions) -> Recording:
    text = load_ascii(source)
    raw_at, poor_at = find_word(text, "raweeg"), find_word(text, "poorsignallevel")
    raw_at = raw_at[text[raw_at] < ord("A")]  # not rawEegMulti
    if raw_at.size and ord("}") not in text[raw_at[-1] :]:
        raw_at = raw_at[:-1]  # cut off inside its number
    raw = integers_after(text, raw_at)
    raw_at, raw = raw_at[np.abs(raw) < 2**15], raw[np.abs(raw) < 2**15]
    stream = Stream(
        raw.astype(np.int16),
        ticks=np.searchsorted(raw_at, find_word(text, "power")),
        reports=np.searchsorted(raw_at, poor_at),
        poor_signal=np.nan_to_num(integers_after(text, poor_at)).astype(np.int64),
        stamps_s=_stamps(text, raw_at) if TIME.search(text[:4096].tobytes()) else None,
    )
    return to_recording("ThinkGear Connector JSON", stream)


def _stamps(text: Ints, raw_at: Ints) -> Floats | None:
    """The time nearest to each sample, if there is about one for each."""
    found = [(time.start(), float(time[1])) for time in TIME.finditer(text.tobytes())]
    at, times = np.array(found).T
    scale_s = unix_scale(times[0])
    if scale_s is None or len(times) < len(raw_at) / 2:
        return None
    return times[np.searchsorted((at[1:] + at[:-1]) / 2, raw_at)] * scale_s
