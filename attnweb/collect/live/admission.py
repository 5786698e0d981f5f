"""A link stores only what its participants agreed to, whatever a page sends."""

from analysis.errors import InputError
from analysis.recordings.browser.chunk import NO_DEVICE, OWN, SIMULATED, STRAP, STRAP_SOURCE, Chunk
from attnweb.collect.links.models import Link
from attnweb.collect.live.models import Visit


def check_allowed(visit: Visit, chunk: Chunk) -> None:
    if visit.step == Visit.Step.BEFORE:
        raise InputError("The questions come before the recording.")
    _check_sensor(visit.link, chunk)
    _check_strap(visit, chunk)
    if chunk.device == SIMULATED and not visit.video.study.simulated:
        raise InputError("A simulated headset cannot take part in a real study.")
    if chunk.device not in (SIMULATED, NO_DEVICE) and visit.video.study.simulated:
        raise InputError("A simulated study takes only the simulated headset.")


def takes_strap(visit: Visit) -> bool:
    return visit.link.strap and not visit.video.study.simulated


def _check_sensor(link: Link, chunk: Chunk) -> None:
    if link.sensor == Link.Sensor.NONE and (chunk.device != NO_DEVICE or chunk.packets):
        raise InputError("This link records no body signal.")
    if chunk.device == NO_DEVICE and link.sensor == Link.Sensor.REQUIRED:
        raise InputError("This link needs a sensor.")
    if chunk.device == NO_DEVICE and chunk.packets:
        raise InputError("A viewing without a sensor has no packets.")


def _check_strap(visit: Visit, chunk: Chunk) -> None:
    of_strap = [packet.source == STRAP_SOURCE for packet in chunk.packets]
    if (chunk.device == STRAP or any(of_strap)) and not takes_strap(visit):
        raise InputError("This link takes no heart-rate strap.")
    if chunk.device == STRAP and not all(of_strap):
        raise InputError(f"A strap's packets have the source {STRAP_SOURCE}.")
    if chunk.device == OWN and any(of_strap):
        raise InputError("A strap cannot go beside a headset's own software.")
