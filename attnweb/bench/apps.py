from django.apps import AppConfig

from attnweb.core.tabs import Tab


class BenchConfig(AppConfig):
    name = "attnweb.bench"
    study_tabs = [Tab(40, "Bench", "bench:overview", "researcher", group="Analyse")]
