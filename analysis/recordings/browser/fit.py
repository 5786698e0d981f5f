"""How well a headset or a strap sits, from its last few seconds."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.browser.heart import decode_packet
from analysis.recordings.browser.runs import Run
from analysis.recordings.browser.samples import decode_run
from analysis.recordings.detectors.blinks import detect_blinks
from analysis.recordings.quality import ADVICE, Contact, assess_window
from analysis.recordings.recording import Channel, Reason, Recording

JUDGED_S = 4.0
SHOWN_S = 6.0
EDGE_S = 0.05  # a chunk may end between the packets of two electrodes, which is no loss
FLAG_S = 1.0  # a MindWave reports its contact once a second
ORDER = ("waiting", "poor", "fair", "good")
FOREHEAD = {"raw": "Forehead", "AF7": "Left forehead", "AF8": "Right forehead"}
PLACES = FOREHEAD | {"TP9": "Left ear", "TP10": "Right ear"}
PLAUSIBLE_BPM = range(35, 181)  # for someone who is sitting


@dataclass(frozen=True, eq=False)
class Fit:
    """`contact` and `signal_uv` are the best forehead sensor's, which every method can score.

    `blinks_s` are on the run's clock.
    """

    contact: Contact
    sensors: dict[str, Contact]
    blinks_s: list[float]
    signal_uv: Floats
    rate_hz: float


def judge_fit(run: Run) -> Fit | None:
    """None while the run holds no sample."""
    if not (decoded := decode_run(run)):
        return None
    start_s, recording = decoded
    contacts = {each: _contact(each, recording) for each in map(_trimmed, recording.channels)}
    best = max(
        (channel for channel in contacts if channel.name in FOREHEAD),
        key=lambda channel: ORDER.index(contacts[channel].verdict),
    )
    signal_uv = _last(best, SHOWN_S)
    shown_from_s = start_s - run.start_s + best.end_s - len(signal_uv) / best.rate_hz
    blinks_s = [shown_from_s + blink.time_s for blink in detect_blinks(signal_uv, best.rate_hz)]
    sensors = {PLACES[channel.name]: contact for channel, contact in contacts.items()}
    return Fit(contacts[best], sensors, blinks_s, signal_uv, best.rate_hz)


def judge_strap(run: Run) -> Contact | None:
    """From the run's last few notifications; None if it holds none."""
    readings = [each for packet in run.strap_packets if (each := decode_packet(packet.data))]
    if not readings:
        return None
    last = readings[-1]
    if not last.has_pulse:
        advice = "The strap finds no pulse. Moisten it, and tighten it on bare skin."
        return Contact("poor", Reason.NO_CONTACT, advice, 0.0)
    reads = f"The strap reads {last.rate_bpm} beats a minute"
    if last.rate_bpm not in PLAUSIBLE_BPM:
        advice = f"{reads}, which is unlikely at rest. Moisten it, tighten it and sit still."
        return Contact("poor", Reason.ODD_BEATS, advice, 0.0)
    if not any(reading.intervals_s for reading in readings):
        advice = f"{reads}, but sends no single beats. That will do; a chest strap tells more."
        return Contact("fair", None, advice, 1.0)
    return Contact("good", None, f"{reads}, and sends every beat.", 1.0)


def _trimmed(channel: Channel) -> Channel:
    edge = round(EDGE_S * channel.rate_hz)
    return replace(channel, samples=channel.samples[edge:-edge], start_s=channel.start_s + EDGE_S)


def _contact(channel: Channel, recording: Recording) -> Contact:
    """The headset's own word that it is off the head outranks a signal that looks fine."""
    recent = (span for span in recording.flagged if span.end_s > channel.end_s - FLAG_S)
    if any(span.reason == Reason.OFF_HEAD for span in recent):
        return Contact("poor", Reason.OFF_HEAD, ADVICE[Reason.OFF_HEAD], 0.0)
    return assess_window(_last(channel, JUDGED_S), channel.rate_hz)


def _last(channel: Channel, length_s: float) -> Floats:
    return np.asarray(channel.samples[-round(length_s * channel.rate_hz) :], dtype=float)
