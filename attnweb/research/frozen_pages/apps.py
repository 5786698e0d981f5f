from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class FrozenPagesConfig(AppConfig):
    name = "attnweb.research.frozen_pages"
    study_tabs = [Tab(43, "Saved models", "frozen:list", "researcher", group="Research")]
