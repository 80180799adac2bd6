from django.urls import path

from delivery.adservers import views

app_name = "adservers"
urlpatterns = [
    path("settings/ad-server/", views.overview, name="overview"),
    path("settings/ad-server/act/", views.act, name="act"),
    path("settings/ad-server/lines/", views.lines, name="lines"),
    path("settings/ad-server/runs/<int:pk>/", views.run, name="run"),
    path("contracts/<int:pk>/settle/", views.settle, name="settle"),
]
