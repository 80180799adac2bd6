from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse

from gdplanner.publisher.models import Publisher


@login_not_required
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Publisher.objects.exists()
    except Error:
        return JsonResponse({"status": "the database can't be read"}, status=503)
    return JsonResponse({"status": "ok"})
