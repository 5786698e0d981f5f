from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ReportsConfig(AppConfig):
    name = "attnweb.answers.reports"
    video_tabs = [Tab(50, "Share", "reports:export")]
