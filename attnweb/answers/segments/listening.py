from attnweb.answers.segments.measuring import measure_next
from attnweb.study.videos.models import Video
from attnweb.study.videos.playable import Playable


def heard(change: object) -> None:
    if isinstance(change, Playable):
        measure_next(among=Video.objects.filter(pk=change.video.pk))
