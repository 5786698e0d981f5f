from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class LinksConfig(AppConfig):
    name = "attnweb.collect.links"
    study_tabs = [
        Tab(20, "What to measure", "links:measure", "researcher", group="Set up"),
        Tab(21, "Consent", "links:protocol", "researcher", group="Set up"),
        Tab(30, "Invite", "links:list", "researcher", group="Viewers"),
    ]
