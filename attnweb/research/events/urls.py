from django.urls import path

from attnweb.research.events import views

app_name = "events"
urlpatterns = [
    path("studies/<int:pk>/events/", views.events, name="list"),
    path("studies/<int:pk>/events/table/", views.table, name="table"),
    path("studies/<int:pk>/events/<int:analysis_pk>/", views.analysis, name="analysis"),
    path("studies/<int:pk>/events/<int:analysis_pk>/delete/", views.delete, name="delete"),
]
