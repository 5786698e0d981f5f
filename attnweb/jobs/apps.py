from django.apps import AppConfig

from attnweb.core.tabs import Tab


class JobsConfig(AppConfig):
    name = "attnweb.jobs"
    study_tabs = [Tab(70, "Jobs", "jobs:list", "researcher", group="Manage")]
