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
    n_bare = sum(not (len(m.viewer.features.low) and len(m.viewer.features.high)) for m in marked)
    n_folds, muscle = folds_for(method, len(people)), _muscle_correlation(marked)
    scaled_by_video = {"user-norm": len(marked), "centre": n_bare, "calibration-norm": n_bare}
    notes = []
    if n_left_out := n_labelled - len(marked):
        notes.append(f"This scheme could not score {n_left_out} of {n_labelled} labelled viewings.")
    if n_scaled := scaled_by_video.get(method.per_viewer):
        notes.append(
            f"In {n_scaled} of {len(marked)} viewings, the features are scaled by the held-out "
            "viewer's own video seconds rather than by calibration. No label is used for that."
        )
    if scheme == "participants" and n_folds < len(people):
        notes.append(f"To save time, viewers are held out in {n_folds} groups, not singly.")
    if all(row["auc"] is None for row in rows):
        notes.append(
            "No viewer has two classes, so AUC and balanced accuracy pool everyone's "
            "seconds, and may reflect differences between people."
        )
    if len(rows) < FEW_PARTICIPANTS:
        notes.append(f"Fewer than {FEW_PARTICIPANTS} viewers say little about others.")
    if abs(muscle) >= FOLLOWS_MUSCLE:
        notes.append(
            f"The scores follow muscle activity (mean correlation {muscle:.2f}), so they may "
            "measure frowning or talking rather than the brain."
        )
    return notes


def _muscle_correlation(marked: Sequence[Marked]) -> float:
    """The mean over sessions, in which one with no muscle activity counts as 0."""
    total = 0.0
    for each in marked:
        score, muscle = each.trace.score[each.counted], each.viewer.features.muscle[each.counted]
        if score.std() > 1e-9 and muscle.std() > 1e-6:
            total += np.corrcoef(score, muscle)[0, 1]
    return total / len(marked)
