from django.urls import path

from attnweb.collect.live.urls import VIEWING
from attnweb.collect.speller import views

app_name = "speller"
urlpatterns = [
    path("studies/<int:pk>/events/speller/", views.checks, name="checks"),
    path(f"{VIEWING}speller/", views.score, name="score"),
]
