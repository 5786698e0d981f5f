from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ObserverConfig(AppConfig):
    name = "attnweb.collect.observer"
    study_tabs = [Tab(32, "Watch live", "observer:list", "researcher", group="Viewers")]
