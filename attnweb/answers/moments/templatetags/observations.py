from typing import Any

from django import template

from attnweb.answers.moments.observing import content_of
from attnweb.study.videos.models import Video

register = template.Library()

MOST_SHOWN = 4


@register.inclusion_tag("moments/observed_video.html")
def video_observations(video: Video) -> dict[str, Any]:
    """What stands out in the whole video's picture, sound and captions."""
    content = content_of(video)
    found = content.observations
    return {
        "video": video,
        "content": content,
        "first": found[:MOST_SHOWN],
        "more": found[MOST_SHOWN:],
    }
