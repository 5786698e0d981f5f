from django.apps import AppConfig

from attnweb.core.tabs import Tab


class SegmentsConfig(AppConfig):
    name = "attnweb.segments"
    video_tabs = [Tab(12, "Segments", "segments:edit")]
