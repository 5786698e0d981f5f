from django.apps import AppConfig

from attnweb.core.tabs import Tab


class VideosConfig(AppConfig):
    name = "attnweb.videos"
    video_tabs = [Tab(90, "File and name", "videos:edit")]
