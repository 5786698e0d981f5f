from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ViewingsConfig(AppConfig):
    name = "attnweb.viewings"
    video_tabs = [Tab(70, "Recordings", "viewings:list", "researcher")]
