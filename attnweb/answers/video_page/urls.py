from django.urls import path

from attnweb.answers.video_page import views

app_name = "results"
urlpatterns = [
    path("videos/<int:pk>/", views.video, name="video"),
    path("videos/<int:pk>/viewers/", views.viewers, name="viewers"),
    path("videos/<int:pk>/viewers/<int:session_pk>/", views.story, name="story"),
]
