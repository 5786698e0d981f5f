from django.urls import path

from attnweb.answers.reports import views

app_name = "reports"
urlpatterns = [
    path("videos/<int:pk>/export/", views.export, name="export"),
    path("videos/<int:pk>/export/<int:link_pk>/revoke/", views.revoke, name="revoke"),
    path("shared/<slug:token>/", views.shared, name="shared"),
    path(
        "shared/<slug:token>/<int:video_pk>/<int:start_s>-<int:end_s>.mp4", views.clip, name="clip"
    ),
]
