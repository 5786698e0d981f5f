from django import template

from attnweb.study.videos.forms import VideoForm

register = template.Library()


@register.simple_tag
def video_form() -> VideoForm:
    return VideoForm()
