from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class ComparisonsConfig(AppConfig):
    name = "attnweb.answers.comparisons"
    video_tabs = [Tab(20, "Compare", "comparisons:compare")]
