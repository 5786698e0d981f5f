from django.apps import AppConfig

from attnweb.core.tabs import Tab


class TeamsConfig(AppConfig):
    name = "attnweb.teams"
    study_tabs = [Tab(80, "Team", "teams:team", group="Manage")]
