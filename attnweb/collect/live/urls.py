from django.urls import path

from attnweb.collect.live import stream_views, team_views, views

VIEWING = "take-part/viewing/<slug:token>/"

app_name = "live"
urlpatterns = [
    path("links/<int:pk>/rehearse/", team_views.rehearse, name="rehearse"),
    path("links/<int:pk>/next-viewer/", team_views.next_viewer, name="next-viewer"),
    path("take-part/<slug:token>/", views.consent, name="consent"),
    path("take-part/withdraw/<slug:token>/", views.withdraw, name="withdraw"),
    path(VIEWING, views.viewing, name="viewing"),
    path(f"{VIEWING}chunks/<slug:run>/<int:number>/", stream_views.chunk, name="chunk"),
    path(f"{VIEWING}finish/", stream_views.finish, name="finish"),
    path(f"{VIEWING}fit/", stream_views.fit, name="fit"),
    path(f"{VIEWING}media/<slug:name>/", stream_views.media, name="media"),
    path(f"{VIEWING}simulated/", stream_views.simulated, name="simulated"),
]
