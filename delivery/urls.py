from django.urls import path

from delivery.views import actuals, curves, exports, simulations

app_name = "delivery"
urlpatterns = [
    path("", simulations.simulation, name="latest"),
    path("simulations/new/", simulations.start, name="start"),
    path("simulations/<int:pk>/", simulations.simulation, name="simulation"),
    path("simulations/<int:pk>/cancel/", simulations.cancel, name="cancel"),
    path("pacing/", actuals.pacing, name="pacing"),
    path("pacing/import/", actuals.import_file, name="import"),
    path("pacing/import/<int:pk>/", actuals.sheet, name="sheet"),
    path("curves/", curves.to_do, name="curves"),
    path("export/", exports.export, name="export"),
]
