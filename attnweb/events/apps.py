from django.apps import AppConfig

from attnweb.core.tabs import Tab


class EventsConfig(AppConfig):
    name = "attnweb.events"
    study_tabs = [Tab(50, "Events", "events:list", "researcher", group="Analyse")]
