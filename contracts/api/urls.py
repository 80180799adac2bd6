from typing import Any

from django.urls import path
from rest_framework.routers import SimpleRouter

from contracts.api.contracts import Contracts, Decisions, ExternalContracts
from contracts.api.orders import Amendments, ExternalOrders, OrderDecisions, OrderDocuments, Orders
from contracts.api.planning import BestSets, CapacityRoutes, Quotes
from contracts.api.products import Products, Proposals, RateCards
from contracts.api.records import Advertisers, Changes
from contracts.selling.decisions import ACTIONS

router = SimpleRouter()
router.register("contracts", Contracts)
router.register("orders", Orders)
router.register("amendments", Amendments)
router.register("products", Products)
router.register("rate-cards", RateCards)
router.register("quotes", Quotes, "quote")
router.register("best-sets", BestSets)
router.register("advertisers", Advertisers)
router.register("changes", Changes)

unlisted: dict[str, Any] = {"pagination_class": None, "filter_backends": []}
by_external_id = ExternalContracts.as_view({"get": "retrieve", "put": "update"})

urlpatterns = [
    path("capacity/", CapacityRoutes.as_view({"get": "totals"})),
    path("capacity/days/", CapacityRoutes.as_view({"get": "days"})),
    path("capacity/audiences/", CapacityRoutes.as_view({"get": "audiences"})),
    path("quotes/budget/", Proposals.as_view({"post": "propose"})),
    path("contracts/external/", ExternalContracts.as_view({"put": "batch"}, **unlisted)),
    path("contracts/external/<path:external_id>/", by_external_id),
    *(
        path(f"contracts/<int:pk>/{name}/", Decisions.as_view({"post": "decide"}, decision=name))
        for name in ACTIONS
    ),
    path(
        "orders/external/<path:external_id>/",
        ExternalOrders.as_view({"get": "retrieve", "put": "update"}),
    ),
    *(
        path(f"orders/<int:pk>/{name}/", OrderDecisions.as_view({"post": "decide"}, decision=name))
        for name in ACTIONS
    ),
    path("orders/<int:pk>/document/", OrderDocuments.as_view({"get": "document"})),
    *router.urls,
]
