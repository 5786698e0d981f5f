from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class EventsConfig(AppConfig):
    name = "attnweb.research.events"
    study_tabs = [Tab(42, "Events", "events:list", "researcher", group="Research")]
