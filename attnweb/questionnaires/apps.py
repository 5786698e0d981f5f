from django.apps import AppConfig

from attnweb.core.tabs import Tab


class QuestionnairesConfig(AppConfig):
    name = "attnweb.questionnaires"
    study_tabs = [Tab(25, "Questionnaires", "questionnaires:list", "researcher", group="Collect")]
