"""Endpoints and their messages. Only admins may read or change them."""

import json
from typing import Any

from django.core.validators import URLValidator
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.routers import SimpleRouter

from gdplanner.accounts.roles import Right
from gdplanner.api.base import Body, Routes
from gdplanner.api.examples import example
from gdplanner.api.filters import list_filter
from gdplanner.api.views import accepted
from gdplanner.webhooks import endpoints, outbox
from gdplanner.webhooks.models import Attempt, Endpoint, EventType, Message


class WebhookSerializer(serializers.ModelSerializer[Endpoint]):
    events = serializers.ListField(child=serializers.ChoiceField(EventType.choices))
    overlap_ends_at = serializers.DateTimeField(
        read_only=True, allow_null=True, help_text="Until then, a replaced secret signs too."
    )

    class Meta:
        model = Endpoint
        fields = ["id", "url", "events", "is_active", "off_because", "paused_until"]
        fields += ["overlap_ends_at", "created_at", "updated_at"]
        read_only_fields = fields


class WebhookWithSecretSerializer(WebhookSerializer):
    class Meta(WebhookSerializer.Meta):
        fields = read_only_fields = [*WebhookSerializer.Meta.fields, "secret"]


@example("A CRM", {"url": "https://crm.invalid/hooks", "events": ["contract.status_changed"]})
class WebhookInputSerializer(Body):
    ignored = frozenset(WebhookWithSecretSerializer.Meta.fields) - {"secret"}

    url = serializers.CharField(
        max_length=500, validators=[URLValidator(["http", "https"]), endpoints.check_url]
    )
    events = serializers.ListField(
        child=serializers.ChoiceField(EventType.choices),
        min_length=1,
        required=False,
        help_text="A new endpoint gets all of them by default.",
    )
    is_active = serializers.BooleanField(required=False)


class RotationSerializer(Body):
    overlap_hours = serializers.IntegerField(
        min_value=0,
        max_value=endpoints.MOST_OVERLAP_HOURS,
        default=endpoints.OVERLAP_HOURS,
        help_text="How long the old secret still signs. After a leak, give 0.",
    )


class WebhookAttemptSerializer(serializers.ModelSerializer[Attempt]):
    class Meta:
        model = Attempt
        fields = read_only_fields = ["at", "succeeded", "outcome"]


class WebhookMessageSerializer(serializers.ModelSerializer[Message]):
    body = serializers.SerializerMethodField()
    attempts = WebhookAttemptSerializer(many=True, read_only=True)

    class Meta:
        model = Message
        fields = ["id", "endpoint", "event_id", "type", "status", "body", "attempts"]
        fields += ["created_at", "updated_at"]
        read_only_fields = fields

    def get_body(self, message: Message) -> dict[str, Any]:
        body: dict[str, Any] = json.loads(message.body)
        return body


class Webhooks(mixins.ListModelMixin, mixins.RetrieveModelMixin, Routes):
    """The endpoints that events are sent to. For admins."""

    queryset = Endpoint.objects.prefetch_related("old_secrets")
    serializer_class = WebhookSerializer
    filterset_class = list_filter(Endpoint, "is_active")
    right_to_read = Right.ADMINISTER

    @extend_schema(request=WebhookInputSerializer, responses={201: WebhookWithSecretSerializer})
    def create(self, request: Request) -> Response:
        """Add an endpoint. The answer has its signing secret."""
        values = {"events": EventType.values} | self.read(WebhookInputSerializer)
        endpoint = endpoints.save_endpoint(actor=self.actor, **values)
        place = reverse("api:webhook-detail", [endpoint.pk], request=request)
        data = WebhookWithSecretSerializer(endpoint).data
        return Response(data, 201, headers={"Location": place})

    @extend_schema(request=WebhookInputSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change an endpoint, or turn it on or off."""
        stored, values = self.get_object(), self.read(WebhookInputSerializer, partial=True)
        endpoint = endpoints.save_endpoint(actor=self.actor, pk=stored.pk, **values)
        return Response(WebhookSerializer(endpoint).data)

    def destroy(self, request: Request, pk: str) -> Response:
        """Remove an endpoint and its messages."""
        endpoints.remove_endpoint(actor=self.actor, pk=self.get_object().pk)
        return Response(status=204)

    @extend_schema(request=RotationSerializer, responses=WebhookWithSecretSerializer)
    @action(detail=True, methods=["post"], url_path="rotate-secret")
    def rotate_secret(self, request: Request, pk: str) -> Response:
        """Replace the signing secret. During the overlap, messages carry both signatures."""
        stored, stated = self.get_object(), self.read(RotationSerializer)
        endpoint = endpoints.rotate_secret(actor=self.actor, pk=stored.pk, **stated)
        return Response(WebhookWithSecretSerializer(endpoint).data)


class WebhookMessages(mixins.ListModelMixin, mixins.RetrieveModelMixin, Routes):
    """The messages of the last 30 days, with their attempts. For admins."""

    queryset = Message.objects.prefetch_related("attempts")
    serializer_class = WebhookMessageSerializer
    filterset_class = list_filter(Message, "endpoint", "status", "type", "event_id")
    right_to_read = Right.ADMINISTER

    @extend_schema(request=None, responses={202: WebhookMessageSerializer})
    @action(detail=True, methods=["post"])
    def resend(self, request: Request, pk: str) -> Response:
        """Send a message again, with the same id. If its endpoint is off, the answer is 409."""
        outbox.resend(actor=self.actor, message=self.get_object())
        message = self.get_queryset().get(pk=pk)
        data = WebhookMessageSerializer(message).data
        return accepted(request, "webhook-message-detail", message.pk, data)


router = SimpleRouter()
router.register("webhooks", Webhooks, "webhook")
router.register("webhook-messages", WebhookMessages, "webhook-message")
urlpatterns = router.urls
