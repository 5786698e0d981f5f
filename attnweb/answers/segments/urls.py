from django.urls import path

from attnweb.answers.segments import views

app_name = "segments"
urlpatterns = [
    path("videos/<int:pk>/segments/", views.edit, name="edit"),
    path("videos/<int:pk>/segments/<int:segment_pk>/", views.edit, name="edit"),
    path("videos/<int:pk>/segments/scenes/", views.scenes, name="scenes"),
    path("segments/<int:pk>/delete/", views.delete, name="delete"),
]
