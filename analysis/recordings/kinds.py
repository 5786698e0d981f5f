"""What a channel measures, judged by its name and unit."""

import re

from analysis.recordings.recording import Kind
from analysis.recordings.units import MICROVOLTS

# Sites of the 10-20 system and its extensions (Oostenveld and Praamstra, 2001).
ELECTRODE = re.compile(r"(fp|af|f|ft|fc|t|c|tp|cp|p|po|o|i)(z|[1-9]|10)h?")
NAMED = (
    (Kind.OTHER, r"heart ?rate|hr|bpm|rr|ibi|differentiated|cq|eq|hsi|quality|contact"),
    (Kind.OTHER, r"delta|theta|alpha|beta|gamma|pow|power"),
    (Kind.ECG, r"ecg|ekg|mli+|lead i+"),
    (Kind.SKIN_CONDUCTANCE, r"eda|gsr|scl|skin conductance|electrodermal"),
    (Kind.HEAT_FLUX, r"heat ?flux|heat flow"),
    (Kind.OTHER, r"[hvlr]?eog[hvlr]?|emg|aux|resp|rsp|temp|plet|pleth|ppg|bvp|erg|status"),
    (Kind.OTHER, r"trig|trigger|stim|sti|markers?|events?|acc[xyz]?|accel|gyro[xyz]?|battery"),
    (Kind.OTHER, r"counter|interpolated|time|timestamp|sync|photic|attention|meditation"),
    (Kind.EEG, r"eeg"),
)
HEART_RATE_NAME = (
    r"(?:(?:heart[ _-]?rate|hr|pulse(?:[ _-]?rate)?)(?:[\W_]*(?:bpm|1/min|(?:beats|count)/min))?"
    r"|bpm|beats[ _]per[ _]minute)[)\]]?"
)
BY_UNIT = {"uS": Kind.SKIN_CONDUCTANCE, "W/m2": Kind.HEAT_FLUX}


def kind_by_name(name: str) -> Kind | None:
    """None when the name says nothing."""
    letters = " ".join(re.findall(r"[a-z]+", name.lower()))
    for kind, pattern in NAMED:
        if re.search(rf"\b({pattern})\b", letters):
            return kind
    words = re.findall(r"[a-z0-9]+", name.lower())
    return Kind.EEG if any(ELECTRODE.fullmatch(word) for word in words) else None


def kind_of(name: str, unit: str, unnamed: Kind) -> Kind:
    """`unnamed` is what a voltage is, in this format, when its name says nothing."""
    kind = kind_by_name(name) or BY_UNIT.get(unit) or unnamed
    if kind in (Kind.EEG, Kind.ECG) and unit in BY_UNIT:
        return BY_UNIT[unit]
    if kind == Kind.EEG and unit and unit not in MICROVOLTS and kind_by_name(name) is None:
        return Kind.OTHER
    return kind
