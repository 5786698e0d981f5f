from django.urls import path

from attnweb.study.videos import views

app_name = "videos"
urlpatterns = [
    path("studies/<int:pk>/videos/add/", views.add, name="add"),
    path("videos/<int:pk>/edit/", views.edit, name="edit"),
    path("videos/<int:pk>/edit/delete/", views.delete, name="delete"),
    path("videos/<int:pk>/media/", views.media, name="media"),
    path("videos/<int:pk>/retention/", views.retention, name="retention"),
]
