from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class StudiesConfig(AppConfig):
    name = "attnweb.study.studies"
    study_tabs = [
        Tab(10, "Videos", "studies:detail"),
        Tab(20, "Participants", "studies:participants", "researcher", group="Collect"),
        Tab(90, "Settings", "studies:settings", "researcher", group="Manage"),
    ]
