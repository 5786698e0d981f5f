from django.urls import path

from attnweb.imports import views

app_name = "imports"
urlpatterns = [path("studies/<int:pk>/import/", views.imports, name="list")]
