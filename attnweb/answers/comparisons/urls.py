from django.urls import path

from attnweb.answers.comparisons import cut_views, views

app_name = "comparisons"
urlpatterns = [
    path("videos/<int:pk>/compare/", views.compare, name="compare"),
    path("videos/<int:pk>/compare/new-cut/", cut_views.new_cut, name="new-cut"),
    path("videos/<int:pk>/compare/match/", cut_views.match, name="match"),
]
