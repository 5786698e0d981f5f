from django.urls import path

from attnweb.study.teams import views

app_name = "teams"
urlpatterns = [
    path("studies/<int:pk>/team/", views.team, name="team"),
    path("members/<int:pk>/role/", views.change_role, name="role"),
    path("members/<int:pk>/remove/", views.remove, name="remove"),
    path("invitations/<int:pk>/revoke/", views.revoke, name="revoke"),
    path("invited/<slug:secret>/", views.accept, name="accept"),
]
