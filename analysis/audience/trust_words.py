"""One reliability figure, and the verdict that follows from it, for pages and reports alike."""

from collections.abc import Sequence

from analysis.audience.moments import Moment
from analysis.audience.phrases import beside, count
from analysis.audience.trust import MIN_VIEWERS_TO_SPLIT, RELIABLE, Trust

CLEAR_CONTRAST = 0.65


def reliability_figure(trust: Trust) -> str:
    figure = trust.judged_reliability
    return "Unknown" if figure is None else beside(figure, RELIABLE)


def explain_reliability(trust: Trust) -> str:
    """The caveats of `reliability_figure`."""
    text = f"How well random halves of the audience agree on the curve, from 0 to 1. {RELIABLE} or "
    text += "more is reliable: another audience like this one should draw much the same."
    if trust.judged_reliability is None:
        need = f"at least {MIN_VIEWERS_TO_SPLIT} viewers whose scores vary over the same stretch"
        return f"{text} An estimate takes {need}."
    if trust.drifts:
        text += " A shared slow change would lift the figure of any curve, so it is left out."
        text += f" Without the slow change it is {reliability_figure(trust)}."
    if trust.more_viewers is None:
        return f"{text} Either the score is steady here, or it needs many more viewers."
    forecast = " The forecast holds if new viewers respond like those so far."
    return text + forecast * bool(trust.more_viewers)


def describe_trust(trust: Trust, moments: Sequence[Moment] = ()) -> str:
    """`moments` are the score's firm ones. They pass a test of their own, on any curve."""
    figure, more = trust.judged_reliability, count(trust.more_viewers or 0, "more viewer")
    if trust.is_preview:
        return "Do not re-cut the video because of this curve."
    if figure is None:
        return "Reliability cannot be estimated yet."
    if trust.is_reliable:
        return "The curve is reliable."
    if figure >= RELIABLE:
        add = f"Add at least {more}." if trust.more_viewers else "Too few saw the same stretch."
        return f"The viewers so far agree, but so few can agree by chance. {add}"
    subject = "Apart from the slow change, the curve" if trust.drifts else "The curve"
    if moments:
        subject = "The marked moments are clear, but the curve's finer shape"
    if not trust.more_viewers:
        return f"{subject} is not reliable."
    return f"{subject} is not reliable yet. About {more} should make it so."


def calibration_figure(trust: Trust) -> str:
    if trust.calibration_check is None:
        return "Not shown" if trust.calibration_hidden else "Not possible"
    return beside(trust.calibration_check, CLEAR_CONTRAST)


def describe_calibration(trust: Trust) -> str:
    """What the calibration check means, or why there is none."""
    if trust.calibration_check is not None:
        return (
            "How well the score tells dull calibration blocks from engaging ones that were kept "
            f"out of training, for {count(trust.n_checked, 'viewer')}. 0.5 is chance, and "
            f"{CLEAR_CONTRAST} or more is a clear contrast."
        )
    if trust.calibration_hidden:
        return "Not shown for a group or for very few viewers, since it could single someone out."
    how = (
        "Record two or more blocks of each, in turn: an invitation link does so, and an upload can "
        "list several spans."
    )
    if trust.n_calibrated:
        return f"No check is possible with one usable span of each calibration state. {how}"
    return f"No check is possible, as no score rests on a dull and an engaging calibration. {how}"


def describe_audience(n_viewers: int, trust: Trust) -> str:
    """`n_viewers` are in any lane. Not all of them need have a score."""
    if not n_viewers:
        return "The imported audience"
    if 0 < trust.n_viewers < n_viewers:
        more = n_viewers - trust.n_viewers
        return f"{count(trust.n_viewers, 'viewer')} in the curve, {more} more in the lanes"
    return count(n_viewers, "viewer")
