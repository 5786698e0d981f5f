from django.urls import path

from attnweb.collect.links import views

app_name = "links"
urlpatterns = [
    path("studies/<int:pk>/links/", views.links, name="list"),
    path("studies/<int:pk>/links/links.csv", views.export, name="export"),
    path("studies/<int:pk>/links/measure/", views.measure, name="measure"),
    path("studies/<int:pk>/links/protocol/", views.protocol, name="protocol"),
    path("links/<int:pk>/qr.png", views.qr, name="qr"),
    path("links/<int:pk>/revoke/", views.revoke, name="revoke"),
]
