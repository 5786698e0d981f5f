"""What a reader must know before trusting an evaluation's figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.evaluation.figures import Marked
from analysis.evaluation.schemes import People
from analysis.methods.method import Method
from analysis.methods.scoring import folds_for

FOLLOWS_MUSCLE = 0.3
FEW_PARTICIPANTS = 5


def notes_on(
    marked: Sequence[Marked],
    rows: Sequence[dict[str, Any]],
    people: People,
    method: Method,
    scheme: str,
) -> list[str]:
    n_labelled = sum(session.is_labelled for own in people for session in own)
    n_uncalibrated = sum(
        not (len(f.low) and len(f.high)) for f in (m.viewer.features for m in marked)
    )
    n_folds, muscle = folds_for(method, len(people)), _muscle_correlation(marked)
    candidates = {
        f"{n_labelled - len(marked)} of {n_labelled} labelled sessions could not be scored under "
        "this scheme, and are left out.": len(marked) < n_labelled,
        f"{n_uncalibrated} of {len(marked)} sessions lack calibration, so their features are "
        "scaled by the viewer's own video seconds. No label is used for that.": (
            n_uncalibrated and method.per_viewer in ("centre", "calibration-norm")
        ),
        "Each viewer's features are scaled by their own video seconds. No label is used for that.": (
            method.per_viewer == "user-norm"
        ),
        f"To save time, participants are held out in {n_folds} groups rather than singly.": (
            scheme == "participants" and n_folds < len(people)
        ),
        "No participant has two classes, so AUC and balanced accuracy pool everyone's seconds, "
        "and may reflect differences between people.": all(row["auc"] is None for row in rows),
        f"Fewer than {FEW_PARTICIPANTS} participants say little about other people.": (
            len(rows) < FEW_PARTICIPANTS
        ),
        f"The scores follow muscle activity (mean correlation {muscle:.2f}), so they may measure "
        "frowning or talking rather than the brain.": abs(muscle) >= FOLLOWS_MUSCLE,
    }
    return [note for note, applies in candidates.items() if applies]


def _muscle_correlation(marked: Sequence[Marked]) -> float:
    """The mean over sessions, in which one with no muscle activity counts as 0."""
    total = 0.0
    for each in marked:
        score, muscle = each.trace.score[each.counted], each.viewer.features.muscle[each.counted]
        if score.std() > 1e-9 and muscle.std() > 1e-6:
            total += np.corrcoef(score, muscle)[0, 1]
    return total / len(marked)
