from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ExploreConfig(AppConfig):
    name = "attnweb.explore"
    study_tabs = [Tab(45, "Features", "explore:page", "researcher", group="Analyse")]
