from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class BenchConfig(AppConfig):
    name = "attnweb.research.bench"
    study_tabs = [Tab(40, "Accuracy", "bench:overview", "researcher", group="Research")]
