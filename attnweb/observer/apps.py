from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ObserverConfig(AppConfig):
    name = "attnweb.observer"
    study_tabs = [Tab(35, "Live", "observer:list", "researcher", group="Collect")]
