from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class QuestionnairesConfig(AppConfig):
    name = "attnweb.study.questionnaires"
    study_tabs = [Tab(22, "Questions", "questionnaires:list", "researcher", group="Set up")]
