from django.urls import path

from attnweb.answers.comparisons import views

app_name = "comparisons"
urlpatterns = [path("videos/<int:pk>/compare/", views.compare, name="compare")]
