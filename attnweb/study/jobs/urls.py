from django.urls import path

from attnweb.study.jobs import views

app_name = "jobs"
urlpatterns = [
    path("studies/<int:pk>/jobs/", views.jobs, name="list"),
    path("studies/<int:pk>/activity/", views.activity, name="activity"),
    path("jobs/<int:pk>/retry/", views.retry, name="retry"),
    path("jobs/<int:pk>/cancel/", views.cancel, name="cancel"),
]
