from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class JobsConfig(AppConfig):
    name = "attnweb.study.jobs"
    study_tabs = [Tab(52, "Background work", "jobs:list", "researcher", group="Settings")]
