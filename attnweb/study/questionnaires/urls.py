from django.urls import path

from attnweb.study.questionnaires import answer_views, views

app_name = "questionnaires"
urlpatterns = [
    path("studies/<int:pk>/questionnaires/", views.overview, name="list"),
    path("studies/<int:pk>/questionnaires/add/", views.add, name="add"),
    path("studies/<int:pk>/questionnaires/published/", views.add_published, name="published"),
    path("questionnaires/<int:pk>/", answer_views.answers, name="answers"),
    path("questionnaires/<int:pk>/edit/", views.edit, name="edit"),
    path("questionnaires/<int:pk>/delete/", views.delete, name="delete"),
    path("questionnaires/<int:pk>/versions/", views.versions, name="versions"),
    path("questionnaires/<int:pk>/paper/<int:number>/", views.paper, name="paper"),
    path("questionnaires/<int:pk>/type-in/<int:number>/", answer_views.type_in, name="type-in"),
    path("questionnaires/<int:pk>/import/", answer_views.import_sheet, name="import"),
    path("questionnaires/<int:pk>/sheet/", answer_views.blank_sheet, name="sheet"),
    path("questionnaires/<int:pk>/export/", answer_views.export, name="export"),
    path("answers/<int:pk>/", answer_views.correct, name="submission"),
    path("answers/<int:pk>/delete/", answer_views.delete, name="delete-submission"),
]
