from django.urls import path

from attnweb.answers.comments import views

app_name = "comments"
urlpatterns = [
    path("videos/<int:pk>/comments/", views.comments, name="list"),
    path("comments/<int:pk>/", views.change, name="change"),
    path("comments/<int:pk>/delete/", views.delete, name="delete"),
]
