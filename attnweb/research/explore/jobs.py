from attnweb.research.explore.models import Exploration
from attnweb.scoring.results.jobs import PREPARING
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import Settings, settings_of

FORMAT = 1


@job_kind("explore", waits_for=PREPARING)
def explore(lease: Lease) -> None:
    from analysis.evaluation.ranking import rank_features
    from analysis.evaluation.separability import map_labels, map_method
    from analysis.methods.presets import WAVELET_FOREST
    from attnweb.scoring.results.scoring import check_still_there, study_viewers

    kind, own = lease.params["what"], settings_of(lease.study)
    ranking = kind == Exploration.Kind.RANKING
    method = WAVELET_FOREST if ranking else map_method(own.method)
    viewers = study_viewers(lease, Settings(method.to_dict(), own.channels))
    if ranking:
        found = rank_features(viewers, lambda share: lease.report(0.5 + share / 2))
    else:
        found = map_labels(viewers)
    with lease.saving():
        check_still_there(viewers)
        lease.study.explorations.filter(kind=kind).delete()
        made = lease.study.explorations.create(kind=kind, found=found | {"format": FORMAT})
        made.sessions.set([int(viewer.key) for viewer in viewers])
