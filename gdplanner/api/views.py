from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from gdplanner.api.base import Routes
from gdplanner.api.problems import plain_problem
from gdplanner.jobs.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "name", "status", "progress", "error", "created_at", "finished_at"]
        read_only_fields = fields


class Jobs(mixins.RetrieveModelMixin, Routes):
    """A background job. It is kept for 7 days after it ends."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer


def accepted(request: Request, route: str, pk: int, data: Any) -> Response:
    """202, and where to poll."""
    return Response(data, 202, headers={"Location": reverse(f"api:{route}", [pk], request=request)})


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    return plain_problem(404, "not_found", "There is no such route. Each ends with a slash.")
