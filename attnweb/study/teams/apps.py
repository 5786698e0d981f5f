from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class TeamsConfig(AppConfig):
    name = "attnweb.study.teams"
    study_tabs = [Tab(51, "Team", "teams:team", group="Settings")]
