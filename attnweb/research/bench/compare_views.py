"""The page that puts two runs' figures, and a video's curves under two results, side by side."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.db.models import Count, Model
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe

from attnweb.research.bench.comparing import compare_runs, shared_means
from attnweb.research.bench.models import MEASURING
from attnweb.research.bench.pages import roc_of
from attnweb.research.bench.wording import TITLES, comparison_verdict, settings_text
from attnweb.scoring.results.audience import current_result
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.settings import Settings

M = TypeVar("M", bound=Model)


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    study = access.fetch(request, Study, pk, Role.RESEARCHER)
    context = {"study": study} | _figures(study, request.GET) | _curves(study, request.GET)
    return render(request, "bench/compare.html", context)


def _picked(rows: Sequence[M], asked: str | None, otherwise: M) -> M:
    return next((row for row in rows if str(row.pk) == asked), otherwise)


def _figures(study: Study, query: QueryDict) -> dict[str, Any]:
    runs = list(study.bench_runs.filter(kind__in=MEASURING, report__isnull=False))
    if len(runs) < 2:
        return {}
    second = _picked(runs, query.get("second"), runs[0])
    first = _picked(runs, query.get("first"), next(run for run in runs if run != second))
    found = compare_runs(first, second)
    rows = [
        row | {"title": TITLES[row["figure"]]} | shared_means(first, second, row["figure"])
        for row in found["figures"]
    ]
    called = (f"{str(run).lower()} ({run.method_settings['name']})" for run in (first, second))
    names = [str(first), str(second)]
    charts = {
        "pairs": {"names": names, "participants": found["participants"]},
        "roc": [roc_of(first), roc_of(second)],
    }
    sides = {"runs": runs, "first": first, "second": second}
    answer = comparison_verdict(rows, *called)
    return sides | {"comparison": found, "verdict": answer, "rows": rows, "charts": charts}


def _curves(study: Study, query: QueryDict) -> dict[str, Any]:
    videos = list(study.videos.annotate(n_results=Count("curves")).filter(n_results__gt=1))
    if not videos:
        return {}
    video = _picked(videos, query.get("video"), videos[0])
    results, current = list(study.results.filter(curves__video=video)), current_result(study)
    later = _picked(results, query.get("b"), current if current in results else results[0])
    earlier = _picked(results, query.get("a"), next(each for each in results if each != later))
    labels = {
        each: settings_text(Settings(**each.settings)) + " (in use)" * (each == current)
        for each in results
    }
    sides = [(each, labels[each]) for each in (earlier, later)]
    return {"videos": videos, "shown": video, "results": list(labels.items()), "sides": sides}
