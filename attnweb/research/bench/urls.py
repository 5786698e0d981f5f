from django.urls import path

from attnweb.research.bench import compare_views, views

app_name = "bench"
urlpatterns = [
    path("studies/<int:pk>/bench/", views.overview, name="overview"),
    path("studies/<int:pk>/bench/sweeps/", views.sweeps, name="sweeps"),
    path("studies/<int:pk>/bench/tools/", views.tools, name="tools"),
    path("studies/<int:pk>/bench/settings/", views.settings, name="settings"),
    path("studies/<int:pk>/bench/compare/", compare_views.compare, name="compare"),
    path("studies/<int:pk>/bench/<int:run_pk>/", views.run, name="run"),
    path("studies/<int:pk>/bench/<int:run_pk>/act/", views.act, name="act"),
    path("studies/<int:pk>/bench/<int:run_pk>/delete/", views.delete, name="delete"),
]
