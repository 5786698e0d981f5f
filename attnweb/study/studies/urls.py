from django.urls import path

from attnweb.study.studies import views

app_name = "studies"
urlpatterns = [
    path("", views.studies, name="list"),
    path("studies/<int:pk>/", views.detail, name="detail"),
    path("studies/<int:pk>/settings/", views.settings, name="settings"),
    path("studies/<int:pk>/settings/delete/", views.delete, name="delete"),
    path("studies/<int:pk>/participants/", views.participants, name="participants"),
    path("participants/<int:pk>/", views.participant, name="participant"),
    path("participants/<int:pk>/delete/", views.delete_participant, name="delete-participant"),
]
