from django.urls import path

from attnweb.results import views

app_name = "results"
urlpatterns = [path("videos/<int:pk>/", views.video, name="video")]
