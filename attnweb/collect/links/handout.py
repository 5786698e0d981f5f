"""A link as it is handed out: its address, invitation text and QR code."""

import io
from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest
from django.utils import timezone

from attnweb.base.core.addresses import full_address, is_local
from attnweb.collect.links.briefing import minutes_for
from attnweb.collect.links.models import Consent, Link, Sensor
from attnweb.collect.links.recruiting import study_urls
from attnweb.collect.links.wording import measures_of
from attnweb.study.videos.models import Video


@dataclass
class Handout:
    link: Link
    address: str

    @classmethod
    def of(cls, request: HttpRequest, link: Link) -> "Handout":
        return cls(link, full_address(request, link.get_absolute_url()))

    @property
    def local(self) -> bool:
        return is_local(self.address)

    @property
    def blocks_sensors(self) -> bool:
        """Browsers lend Bluetooth and serial ports only to HTTPS and to the computer itself."""
        return self.wants_sensor and self.address.startswith("http:") and not self.local

    @property
    def wants_sensor(self) -> bool:
        return self.link.sensor != Sensor.NONE and not self.link.study.simulated

    @property
    def measures(self) -> str:
        return measures_of(self.link)

    @property
    def study_urls(self) -> dict[str, str]:
        return study_urls(self.link, self.address)

    @cached_property
    def videos(self) -> list[Video]:
        return list(self.link.videos.all())

    @property
    def unready(self) -> list[Video]:
        return [video for video in self.videos if video.status != Video.Status.READY]

    def qr_png(self) -> bytes:
        """Black on white with its own margin, so that it scans on any background."""
        import segno

        file = io.BytesIO()
        segno.make_qr(self.address, error="m").save(file, kind="png", scale=16, border=4)
        return file.getvalue()

    def invitation(self) -> str:
        """It names no video, since some links draw one at random."""
        consent = self.link.study.consents.last() or Consent()
        invited = f"{consent.organiser} invites you" if consent.organiser else "You are invited"
        paragraphs = [
            "This is a simulated study, for trying things out." * self.link.study.simulated,
            f"{invited} to watch a video and help improve it. It is voluntary.",
            f"{self._time()}{self._equipment()}",
            f"Start here{self._deadline()}:\n{self.address}",
            "This link is yours alone, so please do not pass it on." * bool(self.link.participant),
            f"Questions? Contact {consent.contact}" * bool(consent.contact),
        ]
        return "\n\n".join(filter(None, paragraphs))

    def _time(self) -> str:
        """Nothing while a video's length is unknown."""
        if not self.videos or not all(video.duration_s for video in self.videos):
            return ""
        minutes = minutes_for(self.link, self.videos)
        least = minutes["wearing" if self.link.sensor == Sensor.REQUIRED else "without"]
        longer = f", or {minutes['wearing']} with a sensor" * (self.link.sensor == Sensor.OFFERED)
        return f"It takes about {least} minutes{longer}. "

    def _equipment(self) -> str:
        plain = "You need a phone, tablet or computer with sound."
        sensor = "an EEG headset" + " or a Bluetooth heart-rate strap" * self.link.strap
        if not self.wants_sensor:
            return plain
        if self.link.sensor == Sensor.OFFERED:
            return (
                f"{plain} If you have {sensor}, you can wear it: use Chrome or Edge on a computer."
            )
        return f"You need {sensor}, and a computer with sound and Chrome or Edge."

    def _deadline(self) -> str:
        if not self.link.expires_at:
            return ""
        when = timezone.localtime(self.link.expires_at)
        return f", before {when.day} {when:%B %Y, %H:%M %Z}"
