from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class LinksConfig(AppConfig):
    name = "attnweb.collect.links"
    study_tabs = [Tab(30, "Links", "links:list", "researcher", group="Collect")]
