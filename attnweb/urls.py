"""Collects each app's pages (`urls.py`) and API routes (`register` in `api.py`)."""

from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from attnweb.base.core.discovery import modules_named

router = SimpleRouter()
for module in modules_named("api"):
    if hasattr(module, "register"):
        module.register(router)

urlpatterns = [
    *(path("", include(module)) for module in modules_named("urls")),
    path("api/v1/", include((router.urls, "api"))),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
]
handler500 = "attnweb.base.core.outages.server_error"
