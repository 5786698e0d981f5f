from django.urls import path

from attnweb.collect.observer import views

app_name = "observer"
urlpatterns = [
    path("studies/<int:pk>/live/", views.visits, name="list"),
    path("visits/<int:pk>/", views.observe, name="observe"),
]
