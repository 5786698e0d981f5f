from django.urls import path

from attnweb.answers.overview import views

app_name = "overview"
urlpatterns = [
    path("start/", views.start, name="start"),
    path("studies/<int:pk>/start/", views.start, name="start-made"),
    path("videos/<int:pk>/curve.svg", views.small_curve, name="small-curve"),
]
