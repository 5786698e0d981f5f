from django.urls import path

from attnweb.base.core import views

app_name = "core"
urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("api/docs/", views.api_reference, name="api-reference"),
]
