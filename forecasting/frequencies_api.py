"""Visitor frequencies in the API."""

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from forecasting.frequencies import import_frequencies, undo_frequencies
from forecasting.models import FrequencyTable
from gdplanner.accounts.roles import Right
from gdplanner.api.base import Body, Routes
from gdplanner.api.filters import list_filter
from gdplanner.tables.traffic.frequencies import read_frequencies


class FrequencyTableSerializer(serializers.ModelSerializer[FrequencyTable]):
    status = serializers.CharField(help_text="imported or undone")
    content = serializers.DictField(help_text="`rows` of period, ads and visitors, or a `mean`.")
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = FrequencyTable
        fields = ["id", "name", "status", "content", "warnings", "updated_at"]


class FrequencyFileSerializer(Body):
    file = serializers.FileField(help_text="With the columns period, impressions and visitors.")
    encoding = serializers.CharField(required=False, max_length=30)


class FrequencyTables(mixins.ListModelMixin, Routes):
    """How many ads visitors see. Frequency caps are planned on the newest that is imported."""

    queryset = FrequencyTable.objects.exclude(status=FrequencyTable.Status.READY)
    serializer_class = FrequencyTableSerializer
    parser_classes = [MultiPartParser]
    filterset_class = list_filter(FrequencyTable)
    right_to_write = Right.IMPORT_DATA

    @extend_schema(request=FrequencyFileSerializer, responses={201: FrequencyTableSerializer})
    def create(self, request: Request) -> Response:
        """Import a table, and plan every capped line again."""
        stated = self.read(FrequencyFileSerializer)
        file = read_frequencies(
            stated["file"], stated["file"].name, encoding=stated.get("encoding")
        )
        table = import_frequencies(actor=self.actor, file=file)
        return Response(self.get_serializer(table).data, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        """The table that it replaced counts again."""
        undo_frequencies(actor=self.actor, pk=self.get_object().pk)
        return Response(self.get_serializer(self.get_object()).data)
