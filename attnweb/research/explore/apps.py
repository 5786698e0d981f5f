from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ExploreConfig(AppConfig):
    name = "attnweb.research.explore"
    study_tabs = [Tab(41, "Signal features", "explore:page", "researcher", group="Research")]
