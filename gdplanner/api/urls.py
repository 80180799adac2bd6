from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.authentication import SessionAuthentication
from rest_framework.permissions import IsAuthenticated
from rest_framework.routers import SimpleRouter

from gdplanner.api.authentication import BearerToken
from gdplanner.api.views import Jobs, no_such_route

router = SimpleRouter()
router.register("jobs", Jobs)

# People read these two in a browser, so a sign-in does as well as a token.
readable = {
    "authentication_classes": [BearerToken, SessionAuthentication],
    "permission_classes": [IsAuthenticated],
}

app_name = "api"
urlpatterns = [
    path("", include("contracts.api.urls")),
    path("", include("forecasting.api")),
    path("", include("delivery.api")),
    *router.urls,
    path("schema/", SpectacularAPIView.as_view(**readable), name="schema"),
    path(
        "docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema", **readable), name="docs"
    ),
    re_path("", no_such_route),
]
