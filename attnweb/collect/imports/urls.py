from django.urls import path

from attnweb.collect.imports import views

app_name = "imports"
urlpatterns = [path("studies/<int:pk>/import/", views.imports, name="list")]
