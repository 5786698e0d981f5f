from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class JobsConfig(AppConfig):
    name = "attnweb.study.jobs"
    study_tabs = [Tab(70, "Jobs", "jobs:list", "researcher", group="Manage")]
