from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ImportsConfig(AppConfig):
    name = "attnweb.collect.imports"
    study_tabs = [Tab(44, "Import and export", "imports:list", "researcher", group="Research")]
