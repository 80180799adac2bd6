from django.urls import include, path

from gdplanner.web import failures, views

handler400 = failures.bad_request
handler500 = failures.server_error

urlpatterns = [
    path("healthz", views.healthz),
    path("api/v1/", include("gdplanner.api.urls")),
    path("accounts/", include("gdplanner.accounts.urls")),
    path("", include("gdplanner.notifications.urls")),
    path("settings/webhooks/", include("gdplanner.webhooks.urls")),
    path("settings/", include("gdplanner.publisher.urls")),
    path("traffic/", include("forecasting.urls")),
    path("delivery/", include("delivery.urls")),
    path("", include("contracts.urls")),
]
