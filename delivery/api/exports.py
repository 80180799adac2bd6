"""The plan as files."""

from typing import Any

from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.fields import CharField
from rest_framework.request import Request

from contracts.book.current import current_book
from delivery.exports import curves_table, plan_table, unsold_table
from gdplanner.api.base import FileRoutes, Period
from gdplanner.web.downloads import download


class UnsoldQuery(Period):
    by = CharField(required=False, help_text="An attribute. Without it, each segment has a row.")


_CSV: dict[Any, Any] = {(200, "text/csv"): OpenApiTypes.STR}


class Exports(FileRoutes):
    @extend_schema(parameters=[Period], responses=_CSV)
    @action(detail=False)
    def plan(self, request: Request) -> HttpResponseBase:
        """Whole impressions by contract, day and segment."""
        return download("plan.csv", *plan_table(current_book(), **self.read(Period)))

    @extend_schema(parameters=[Period], responses=_CSV)
    @action(detail=False)
    def curves(self, request: Request) -> HttpResponseBase:
        """The pacing curves: whole impressions by line and day."""
        return download("curves.csv", *curves_table(**self.read(Period)))

    @extend_schema(parameters=[UnsoldQuery], responses=_CSV)
    @action(detail=False)
    def unsold(self, request: Request) -> HttpResponseBase:
        """The traffic that the plan leaves, by day and audience."""
        return download("unsold.csv", *unsold_table(current_book(), **self.read(UnsoldQuery)))
