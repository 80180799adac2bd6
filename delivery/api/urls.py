from django.urls import path
from rest_framework.routers import SimpleRouter

from delivery.api.actuals import Actuals
from delivery.api.exports import Exports
from delivery.api.revenue import Billing, Revenue
from delivery.api.simulations import Outcomes, Simulations

router = SimpleRouter()
router.register("simulations", Simulations)
router.register("simulation-outcomes", Outcomes)
router.register("actuals", Actuals)
router.register("exports", Exports, "export")
urlpatterns = [
    path("revenue/", Revenue.as_view({"get": "months"})),
    path("revenue/billing/", Billing.as_view({"get": "workbook"})),
    *router.urls,
]
