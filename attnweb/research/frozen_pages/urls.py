from django.urls import path

from attnweb.research.frozen_pages import views

app_name = "frozen"
urlpatterns = [
    path("studies/<int:pk>/bench/models/", views.models, name="list"),
    path("studies/<int:pk>/bench/models/upload/", views.upload, name="upload"),
    path("frozen-models/<int:pk>/apply/", views.apply, name="apply"),
    path("frozen-models/<int:pk>/stop/", views.stop, name="stop"),
    path("frozen-models/<int:pk>/delete/", views.delete, name="delete"),
]
