"""What viewers are told before they agree."""

import re

from attnweb.collect.links.models import Link

_VOLUNTARY = """\
Taking part is voluntary, and you may stop at any time without giving a reason. Every page has a \
link to withdraw, and so has your receipt. Withdrawing deletes your recordings and answers."""
DEFAULT_CONSENT = f"""\
You are invited to watch a video, so that we can find the parts of it that hold or lose an \
audience. What we collect is listed below. It is stored under a code, not under your name, and \
we do not use it to judge you.

{_VOLUNTARY}"""
# The starting text of studies from when every link needed a headset.
HEADSET_CONSENT = f"""\
You are invited to watch a video while wearing an EEG headset, which measures the small voltages \
on your skin. It sends nothing into your body, and it cannot read your thoughts.

We record the headset's signal, how the video was played, your answers to any questions, and an \
observer's notes if one is present. They are stored under a code, not under your name. We use them \
to find the parts of the video that hold or lose an audience's attention, and not to judge you.

{_VOLUNTARY}"""

PLAYBACK = "How you play the video: where you pause, skip, replay, switch to another tab or stop."
LOST = "Where you press “I'm lost”, and any comment that you add."
PROBES = "Your answers when the video stops to ask where your mind was."
QUESTIONS = "Your answers to any questions, and an observer's notes if one is present."
EEG = (
    "If you wear an EEG headset: the small voltages on your skin, which also show your blinks. "
    "It sends nothing into your body, and it cannot read your thoughts."
)
HEART = "If you wear a heart-rate strap: your heart rate and the time between beats."
NO_SIGNAL = "No signal from your body is recorded, and no camera or microphone is used."


def collected_by(link: Link) -> list[str]:
    """Shown under the study's consent text, whatever that says."""
    if link.sensor == Link.Sensor.NONE or link.study.simulated:
        body = [NO_SIGNAL]
    else:
        body = [EEG, HEART] if link.strap else [EEG]
    return [PLAYBACK, LOST, *([PROBES] if link.probes else []), QUESTIONS, *body]


def speaks_of_headset(text: str) -> bool:
    return bool(re.search(r"\b(EEG|headsets?)\b", text, re.IGNORECASE))


def measures_of(link: Link) -> str:
    """For the team, such as "no sensor, 5 thought probes"."""
    sensor = "headset or heart strap" if link.strap else "headset"
    worn = {"none": "no sensor", "offered": f"{sensor} optional", "required": f"{sensor} required"}
    return f"{worn[link.sensor]}, {link.probes or 'no'} thought probe{'s' * (link.probes != 1)}"
