from attnweb.scoring.results.models import Result
from attnweb.scoring.states.services import request_live_model


def heard(change: object) -> None:
    if isinstance(change, Result):
        request_live_model(change.study)
