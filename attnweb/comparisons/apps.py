from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ComparisonsConfig(AppConfig):
    name = "attnweb.comparisons"
    video_tabs = [Tab(14, "Compare", "comparisons:compare")]
