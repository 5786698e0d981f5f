from django.urls import path

from attnweb.study.audit import views

app_name = "audit"
urlpatterns = [path("studies/<int:pk>/team/audit/", views.log, name="log")]
