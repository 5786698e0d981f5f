"""What the Results page shows first, and what it keeps one click away."""

from typing import Any

from django.db.models import prefetch_related_objects

from analysis.audience.evidence.words import RELIABILITY_HELP
from analysis.audience.wording import EFFORT_NOTE
from analysis.methods.targets import ATTENTIVENESS, STATE_SCORE
from attnweb.answers.moments.telling import tell
from attnweb.answers.segments.services import segment_results
from attnweb.scoring.results.selection import Selection

SPAN_FIELDS = ("lane", "tone", "start_s", "end_s")
ABOUT_COUNTS = (
    "Each lane has its own viewers. The curve has those whose sensor gave a score. Skips, pauses "
    "and answers come from those who watched through an invitation link, so a count such as "
    "“3 of 12” is of those among them who got that far, or were asked there."
)
Told = dict[str, Any]


def results_page(selection: Selection) -> dict[str, Any]:
    prefetch_related_objects([selection.video], "segments")
    told = tell(selection)
    return told | {
        "dips": [each for each in told["listed"] if each["tone"] == "dip"],
        "others": [each for each in told["listed"] if each["tone"] != "dip"],
        "second_line": _second_line(told),
        "notes": [*selection.notes(), *told["check_notes"]],
        "leading_lane": _leading_lane(selection, told),
        "found_spans": [{name: each[name] for name in SPAN_FIELDS} for each in told["findings"]],
        "segments": segment_results(selection.video, selection),
        "quiz": selection.quiz,
        "n_wanting": _n_wanting(selection),
        "about_curve": _about_curve(selection, told["trust"]),
        "about_counts": ABOUT_COUNTS,
        "about_moments": _about_moments(told),
        "reliability_help": RELIABILITY_HELP,
    }


def _second_line(told: Told) -> str:
    """After a dip of the score, the list names the other moments, so they are left out."""
    deepest = told["deepest"]
    if deepest and not deepest["lane"] and deepest["measure"] != STATE_SCORE:
        borne_out = [deepest["sentence"]] * deepest["is_borne_out"]
        return " ".join([*borne_out, *told["slow_change"], *told["levels"]])
    return " ".join(told["answer"][1:])


def _leading_lane(selection: Selection, told: Told) -> str | None:
    """The lane that is drawn large: None beside an ordinary score, and empty for any that moves."""
    if told["trust"]["n_viewers"]:
        return "states" if selection.audience.measure == STATE_SCORE else None
    return str(told["deepest"]["lane"]) if told["deepest"] else ""


def _n_wanting(selection: Selection) -> int:
    """The viewings that lack a score and should have one, or that are in no lane."""
    audience, sessions = selection.audience, selection.video.sessions
    if not audience.traces:
        return sessions.count() - len(audience.viewers)
    return sessions.filter(expects_recording=True).count() - len(audience.traces)


def _about_curve(selection: Selection, trust: Told) -> str:
    is_calibrated = selection.audience.measure == ATTENTIVENESS and not trust["is_preview"]
    scale = "0 to 100"
    if is_calibrated:
        scale = "0 (like the dull calibration) to 100 (like the engaging one)"
    band = "The band is its 95% interval: where it is wide, the data says little."
    if trust["n_viewers"] == 1:
        band = "One viewer gives no band, and a noisy line."
    return (
        f"The line is the viewers' average score, from {scale}, and the number is its value at "
        f"the playhead. {band} The dashed line is the video's average, and the grey strip is how "
        f"many viewers have a score at each second. {EFFORT_NOTE * is_calibrated}"
    ).strip()


def _about_moments(told: Told) -> str:
    on_drift = any(each["on_drift"] for each in told["moments"])
    level = "the level around it" if on_drift else "the rest of this video"
    return (
        f"Each is measured against {level}, so a fine video can have dips. The score's come first, "
        "by size, and then those of the other lanes, by how well they are borne out. Watch each "
        "one, and ask what changed on screen or in the words."
    )
