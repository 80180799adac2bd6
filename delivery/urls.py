from django.urls import path

from delivery import views

app_name = "delivery"
urlpatterns = [
    path("", views.simulation, name="latest"),
    path("simulations/new/", views.start, name="start"),
    path("simulations/<int:pk>/", views.simulation, name="simulation"),
    path("simulations/<int:pk>/cancel/", views.cancel, name="cancel"),
    path("pacing/", views.pacing, name="pacing"),
    path("pacing/import/", views.import_file, name="import"),
    path("export/", views.export, name="export"),
]
