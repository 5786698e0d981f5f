from django.urls import path

from attnweb.base.core import views

app_name = "core"
urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("manual/", views.manual, name="manual"),
    path("manual/<slug:name>.png", views.manual_picture, name="manual-picture"),
    path("manual/<slug:page>/", views.manual, name="manual-page"),
    path("api/docs/", views.api_reference, name="api-reference"),
]
