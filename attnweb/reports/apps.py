from django.apps import AppConfig

from attnweb.core.tabs import Tab


class ReportsConfig(AppConfig):
    name = "attnweb.reports"
    video_tabs = [Tab(80, "Export and share", "reports:export")]
