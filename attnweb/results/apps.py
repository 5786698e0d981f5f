from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ResultsConfig(AppConfig):
    name = "attnweb.results"
    video_tabs = [
        Tab(10, "Results", "results:video"),
        Tab(16, "Viewers", "results:viewers", "researcher"),
    ]
