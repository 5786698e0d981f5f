from django.urls import path

from attnweb.research.explore import views

app_name = "explore"
urlpatterns = [path("studies/<int:pk>/features/", views.page, name="page")]
