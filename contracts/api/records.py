"""Advertisers and the change log."""

import django_filters as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response

from contracts.api.answers import AdvertiserSerializer, ChangeSerializer
from contracts.api.bodies import AdvertiserInputSerializer
from contracts.models import Advertiser, Change
from contracts.selling.advertisers import save_advertiser
from gdplanner.accounts.roles import Right
from gdplanner.api.base import Routes
from gdplanner.api.filters import list_filter, search_in, updated_since


class AdvertiserFilter(filters.FilterSet):  # type: ignore[misc]
    search = search_in("name")
    updated_since = updated_since()

    class Meta:
        model = Advertiser
        fields: list[str] = []


class Advertisers(mixins.ListModelMixin, mixins.RetrieveModelMixin, Routes):
    """Advertisers. Names that differ only in case or spacing are one advertiser."""

    queryset = Advertiser.objects.all()
    serializer_class = AdvertiserSerializer
    filterset_class = AdvertiserFilter
    right_to_write = Right.SELL

    @extend_schema(request=AdvertiserInputSerializer, responses={201: AdvertiserSerializer})
    def create(self, request: Request) -> Response:
        """Add an advertiser. A contract that names a new one adds it too."""
        advertiser = save_advertiser(actor=self.actor, **self.read(AdvertiserInputSerializer))
        return Response(AdvertiserSerializer(advertiser).data, 201)

    @extend_schema(request=AdvertiserInputSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Rename an advertiser."""
        stored, stated = self.get_object(), self.read(AdvertiserInputSerializer, partial=True)
        name = stated.get("name", stored.name)
        advertiser = save_advertiser(actor=self.actor, pk=stored.pk, name=name)
        return Response(AdvertiserSerializer(advertiser).data)


class Changes(mixins.ListModelMixin, Routes):
    """The change log, oldest first."""

    queryset = Change.objects.select_related("actor")
    serializer_class = ChangeSerializer
    filterset_class = list_filter(Change, "contract", "action", changed_at="at")
