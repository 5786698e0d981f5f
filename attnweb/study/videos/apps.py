from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class VideosConfig(AppConfig):
    name = "attnweb.study.videos"
    video_tabs = [Tab(40, "Details", "videos:edit", group="Edit")]
