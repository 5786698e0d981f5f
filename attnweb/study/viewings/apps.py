from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ViewingsConfig(AppConfig):
    name = "attnweb.study.viewings"
    video_tabs = [Tab(31, "Recordings", "viewings:list", "researcher", group="Viewers")]
