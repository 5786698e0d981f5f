from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class SegmentsConfig(AppConfig):
    name = "attnweb.answers.segments"
    video_tabs = [Tab(41, "Segments", "segments:edit", group="Edit")]
