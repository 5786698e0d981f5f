from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ImportsConfig(AppConfig):
    name = "attnweb.imports"
    study_tabs = [Tab(60, "Import and export", "imports:list", "researcher", group="Manage")]
