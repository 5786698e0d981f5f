from django.urls import path

from attnweb.answers.moments import views

app_name = "moments"
urlpatterns = [path("videos/<int:pk>/captions/", views.captions, name="captions")]
