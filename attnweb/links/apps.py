from django.apps import AppConfig

from attnweb.core.tabs import Tab


class LinksConfig(AppConfig):
    name = "attnweb.links"
    study_tabs = [Tab(30, "Links", "links:list", "researcher", group="Collect")]
