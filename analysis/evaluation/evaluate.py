"""How well a method recovers a study's labelled segments."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from analysis.errors import InputError
from analysis.evaluation import chance, figures, metrics, schemes
from analysis.evaluation.extras import extra_figures
from analysis.evaluation.figures import Marked
from analysis.evaluation.levels import normalised_loss
from analysis.evaluation.notes import notes_on
from analysis.evaluation.schemes import SCHEMES, HeldOut, People
from analysis.evaluation.wording import in_todays_words
from analysis.methods.method import Method
from analysis.methods.model import check_classes
from analysis.methods.sessions import Layout, Viewer, layout_of, prepare
from analysis.statistics import auc, mean_present

Progress: TypeAlias = Callable[[float], object]

FALSE_RATES = np.linspace(0, 1, 101)
LEAK_WARNING = (
    "Leaking: shuffling puts a tested epoch's neighbours into training, so this figure is too "
    "high. It is shown only for comparison with publications that shuffle."
)


def evaluate(
    viewers: Sequence[Viewer],
    method: Method,
    scheme: str = "participants",
    *,
    shuffled_epochs: bool = False,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Held-out figures, as plain values. Only labelled video seconds are scored.

    The headline figures are means over participants. `progress` gets the share that is done, and
    may raise to cancel.
    """
    if scheme not in SCHEMES:
        raise InputError(f"There is no scheme named {scheme!r}. There are: {', '.join(SCHEMES)}.")
    chosen = SCHEMES[scheme]
    people, layout = labelled_study(viewers, method)
    held_out = _reporting(chosen.run(people, method, layout), len(viewers), progress)
    if not (marked := figures.mark(held_out, method)):
        raise InputError(f"The scheme “{in_todays_words(chosen.title)}” needs {chosen.needs}.")
    rows = figures.participant_figures(marked)
    tests = chance.against_chance(marked, [row["auc"] for row in rows if row["auc"] is not None])
    result = {
        "method": method.name,
        "settings": method.to_dict(),
        "scheme": scheme,
        "scheme_title": chosen.title,
        "scheme_description": chosen.description,
        "classes": list(layout.classes),
        **_headline(marked, rows),
        "chance": 1 / np.count_nonzero(figures.confusion(marked).sum(axis=1)).item(),
        "p_value": tests.pop("p_value"),
        "p_values": tests,
        "test": chance.DESCRIPTION,
        "confusion": figures.confusion(marked).tolist(),
        "roc": _roc(marked),
        "ensemble_auc": _ensemble_auc(marked),
        "n_participants": len(rows),
        "n_seconds": sum(row["n_seconds"] for row in rows),
        "participants": rows,
        "notes": notes_on(marked, rows, people, method, scheme),
    }
    result["normalised_loss"] = normalised_loss(
        result["balanced_accuracy"], round(1 / result["chance"])
    )
    result |= extra_figures(marked, method)
    if shuffled_epochs:
        result["leaking"] = _leaking(people, method, layout)
    return result


def labelled_study(viewers: Sequence[Viewer], method: Method) -> tuple[People, Layout]:
    """The study prepared for evaluation, provided that it has two classes to tell apart."""
    layout = layout_of(viewers, method)
    check_classes(method, layout)
    labels = {segment.label for viewer in viewers for segment in viewer.segments} - {""}
    if len(labels & set(layout.classes)) < 2:
        wanted = "low and high" if "low" in layout.classes else "with at least two labels"
        there = f"only {', '.join(sorted(labels)[:10])}" if labels else "no labelled segments"
        hint = " The method user-state learns any labels." if len(labels) > 1 else ""
        raise InputError(
            f"Evaluating {method.name} needs segments labelled {wanted}, and the study's usable "
            f"viewings have {there}.{hint}"
        )
    return prepare(viewers, method, layout), layout


def _reporting(held_out: HeldOut, n_sessions: int, progress: Progress | None) -> HeldOut:
    for done, found in enumerate(held_out, start=1):
        if progress:
            progress(done / n_sessions)
        yield found


def _headline(marked: Sequence[Marked], rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """Where nobody has two classes, only the pooled seconds can give a figure."""
    means = figures.mean_figures(rows)
    if means["auc"] is not None:
        return means
    together = figures.pooled(marked)
    if together["auc"] is None:
        raise InputError("All the labelled seconds that could be scored have the same label.")
    return means | {name: together[name] for name in ("auc", "balanced_accuracy")}


def _roc(marked: Sequence[Marked]) -> dict[str, list[float]]:
    """The mean of the participants' curves, so that its area is the headline AUC."""
    pairs = [pair for own in figures.by_person(marked) for pair in figures.contrasts(own)]
    curves = [metrics.roc(*pair, FALSE_RATES) for pair in pairs or figures.contrasts(marked)]
    return {
        "false_rate": [0.0, *FALSE_RATES.round(2).tolist()],
        "true_rate": [0.0, *np.mean(curves, axis=0).round(4).tolist()],
    }


def _ensemble_auc(marked: Sequence[Marked]) -> float | None:
    """The AUC of the mean curve of viewers who share a video and its labels."""
    audiences = defaultdict(list)
    for each in marked:
        audiences[each.viewer.video, each.truth.tobytes()].append(each)
    means = [_mean_viewer(audience) for audience in audiences.values() if len(audience) > 1]
    pairs = [pair for mean in means for pair in figures.contrasts([mean])]
    return float(np.mean([auc(*pair) for pair in pairs])) if pairs else None


def _mean_viewer(audience: Sequence[Marked]) -> Marked:
    score = mean_present(np.array([each.trace.score for each in audience]), axis=0)
    merits = mean_present(np.array([each.merits for each in audience]), axis=0)
    return replace(audience[0], trace=replace(audience[0].trace, score=score), merits=merits)


def _leaking(people: People, method: Method, layout: Layout) -> dict[str, Any]:
    marked = figures.mark(schemes.shuffled_epochs(people, method, layout), method)
    rows = figures.participant_figures(marked)
    found = _headline(marked, rows) if marked else figures.mean_figures([])
    return {"scheme": "Shuffled epochs (leaking)", "warning": LEAK_WARNING, **found}
