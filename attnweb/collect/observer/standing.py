"""One viewer's viewing of one video, in a researcher's words."""

from dataclasses import dataclass

from analysis.recordings.browser.chunk import OWN
from analysis.recordings.recording import Kind
from attnweb.base.core.tags import without_flags
from attnweb.collect.live.models import Visit
from attnweb.collect.observer.progress import stage_of
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Inclusion, Session

Status = Session.Status
HEART = {Kind.BEATS, Kind.HEART_RATE, Kind.ECG}


@dataclass(frozen=True)
class Standing:
    """It has a `visit` if it began at a link, and a `session` once something of it is stored."""

    video: Video
    visit: Visit | None
    session: Session | None
    usable: bool
    scored: bool

    @property
    def finished(self) -> bool:
        if self.visit or not self.session:
            return self.visit is not None and self.visit.step == Visit.Step.DONE
        return bool(self.session.recordings.all()) or not self.session.expects_recording

    @property
    def where(self) -> str:
        if self.finished:
            seen = self.session.watched if self.session else None
            how = "Finished" if self.visit else "Uploaded"
            return f"{how}, {seen}" if seen else how
        if self.visit is None:
            return "Waiting for a recording"
        return f"{'Now at' if self.visit.streaming else 'Last seen at'}: {stage_of(self.visit)}"

    @property
    def wore(self) -> str:
        """What the recordings hold, or else what they chose. Empty if that is not yet known."""
        recordings = self.session.recordings.all() if self.session else ()
        kinds = {each["kind"] for r in recordings for each in r.summary.get("channels", ())}
        worn = ["headset"] * (Kind.EEG in kinds) + ["heart sensor"] * bool(kinds & HEART)
        if kinds:
            return " and ".join(worn) or "another sensor"
        if self.session and not self.session.expects_recording:
            return "no sensor"
        chosen = self.visit.wears if self.visit else ""
        return "no sensor" if chosen == "none" else chosen

    @property
    def doubts(self) -> list[str]:
        """Why its signal may lie at the wrong second of the video."""
        recordings = self.session.recordings.all() if self.session else ()
        of_files = [without_flags(doubt) for each in recordings for doubt in each.doubts]
        return [*(self.visit.doubts if self.visit else ()), *of_files]

    @property
    def pending(self) -> bool:
        """Whether it may yet become usable, with nothing for a researcher to do."""
        if self.usable:
            return False
        if self.session is None:
            return self.visit is not None and self.visit.finished_at is None
        counts = self.session.status == Status.READY and not self._ready_but_empty(self.session)
        return counts or self.session.status == Status.WAITING

    @property
    def in_lanes_only(self) -> bool:
        """Whether Results has what they did, although their recording cannot be used."""
        return not (self.usable or self.pending) and bool(self.session and self.session.counts_in)

    @property
    def why_not(self) -> str:
        """Empty if it is usable."""
        session = self.session
        if self.usable:
            return ""
        if session is None:
            return "They have not finished." if self.pending else "Their viewing was deleted."
        if self.pending:
            return "Their viewing is being analysed."
        if session.inclusion == Inclusion.EXCLUDE:
            return "A researcher left them out."
        if session.plays == []:
            return "They watched none of the video."
        reason = without_flags(session.reason) or "Nothing of their viewing was recorded."
        if self.visit and self.visit.device == OWN and not session.recordings.all():
            reason = "They recorded with their own software, and have not attached the file."
        return reason + f" They still count in: {session.counts_in}." * self.in_lanes_only

    @staticmethod
    def _ready_but_empty(session: Session) -> bool:
        has_no_lane = not session.lanes and (bool(session.reason) or not session.expects_recording)
        return has_no_lane or session.plays == []
