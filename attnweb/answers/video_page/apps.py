from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class VideoPageConfig(AppConfig):
    name = "attnweb.answers.video_page"
    video_tabs = [
        Tab(10, "Results", "results:video"),
        Tab(30, "Each viewer", "results:viewers", "researcher", group="Viewers"),
    ]
