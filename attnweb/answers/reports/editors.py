"""Which markers a video's editor gets."""

from typing import Any

from analysis.audience import markers
from analysis.audience.marker_words import remark_marker
from analysis.audience.remarks import TO_FIX
from attnweb.answers.comments.services import remarks_of
from attnweb.answers.moments.findings import weighed_of
from attnweb.scoring.results.selection import Selection
from attnweb.study.videos.models import Video


def markers_of(
    video: Video,
    selection: Selection | None,
    *,
    editor: str,
    include: str = "",
    fps: float | None = None,
    start: str = "",
) -> str:
    """`include` is `comments`, `to_fix`, `moments` or `all`: by default the first that has any."""
    remarks, simulated = remarks_of(video), video.study.simulated
    moments = weighed_of(selection)[0].listed if selection else []
    include = include or ("comments" if remarks else "moments")
    wanted = {"moments": [], "to_fix": [each for each in remarks if each.state == TO_FIX]}
    facts: dict[str, Any] = {
        "moments": moments if include in ("moments", "all") else [],
        "comments": [remark_marker(e, moments, simulated) for e in wanted.get(include, remarks)],
        "title": video.name,
        "fps": fps or video.timeline_rate_hz,
        "start": start,
        "simulated": simulated,
    }
    if editor == "resolve":
        return markers.markers_edl(**facts)
    return markers.markers_xml(duration_s=video.duration_s or 0, **facts)
