from analysis.errors import InputError
from attnweb.collect.links.models import Link
from attnweb.collect.live.models import Visit
from attnweb.study.viewings.models import Session


def heard(change: object) -> None:
    """A link's promise to record no body signal binds researchers too. The change is undone."""
    if isinstance(change, Session) and change.recordings.exists():
        promised = Visit.objects.filter(session=change, link__sensor=Link.Sensor.NONE)
        if promised.exists():
            raise InputError(f"{change.participant} was told that no body signal is recorded.")
