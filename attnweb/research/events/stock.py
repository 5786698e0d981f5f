"""Which events a study has, so that its page can say what there is to analyse."""

from collections import Counter

from analysis.events.plan import OWN_MARKERS
from attnweb.research.events.models import Source
from attnweb.research.events.sources import VideoEvents
from attnweb.study.studies.models import Study
from attnweb.study.viewings.models import Recording


def stock_of(study: Study) -> dict[str, Counter[str]]:
    """The number of events of each class, by source. For markers, that of recordings."""
    stock: dict[str, Counter[str]] = {s: Counter() for s in Source.values if s != Source.BETWEEN}
    recordings = Recording.objects.filter(session__video__study=study)
    for summary in recordings.values_list("summary", flat=True):
        labels = summary.get("markers", [])
        stock[Source.MARKERS].update(each for each in labels if not each.startswith(OWN_MARKERS))
    for video in study.videos.prefetch_related("segments"):
        for source, events in VideoEvents(video, Source.values).by_source.items():
            stock[source].update(event.label for event in events)
    stock[Source.TABLE].update(study.table_events.values_list("label", flat=True))
    return stock


def suggested_sources(stock: dict[str, Counter[str]]) -> list[str]:
    """The first source with classes to compare, or else any source and the moments between."""
    order = (Source.TABLE, Source.SEGMENTS, Source.MARKERS, Source.CAPTIONS, Source.CUTS)
    several = [[source] for source in order if len(stock[source]) > 1]
    single = [[source, Source.BETWEEN] for source in order if stock[source]]
    return [source.value for source in next(iter(several + single), [])]
