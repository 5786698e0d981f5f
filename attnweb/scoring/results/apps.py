from django.apps import AppConfig


class ResultsConfig(AppConfig):
    name = "attnweb.scoring.results"
