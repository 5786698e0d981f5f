from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class StudiesConfig(AppConfig):
    name = "attnweb.study.studies"
    study_tabs = [
        Tab(10, "Overview", "studies:detail"),
        Tab(31, "Progress", "studies:participants", "researcher", group="Viewers"),
        Tab(50, "General", "studies:settings", "researcher", group="Settings"),
    ]
