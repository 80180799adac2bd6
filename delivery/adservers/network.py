"""The first part of every sync: does the server answer, and is it the network that it was?"""

from django.core.exceptions import ValidationError
from django.db import transaction

from contracts.models import Contract
from delivery.adservers.models import Link
from delivery.adservers.seam import Network
from delivery.adservers.session import Session
from forecasting.history import in_effect
from gdplanner.errors import InputError
from gdplanner.publisher.models import Publisher
from gdplanner.publisher.services import change_settings


def check_network(session: Session) -> str:
    network, connection = session.server.network(), session.connection
    if connection.network != network.id:
        _begin(session, network)
    connection.change(network_name=network.name)
    publisher = Publisher.load()
    if publisher.time_zone != network.zone.key:
        session.note(
            "warning",
            f"The network counts days in {network.zone.key}, and the publisher's settings in "
            f"{publisher.time_zone}. Make them the same, or days begin at different hours.",
        )
    if publisher.currency != network.currency:
        session.note(
            "warning",
            f"The network's prices are in {network.currency}, and the publisher's in "
            f"{publisher.currency}. No price is read, and no order is sent.",
        )
    return f"Connected to {network.name} ({network.id})."


@transaction.atomic
def _begin(session: Session, network: Network) -> None:
    if session.connection.network:
        Link.objects.all().delete()
        session.note("warning", "This is another network than before, so writing is off again.")
        session.connection.change(writes=False, dry_run_is_seen=False, traffic_memory={})
    session.connection.change(network=network.id)
    publisher, wanted = (
        Publisher.load(),
        {"time_zone": network.zone.key, "currency": network.currency},
    )
    is_empty = not Contract.objects.exists() and not in_effect().exists()
    if is_empty and any(getattr(publisher, name) != value for name, value in wanted.items()):
        try:
            change_settings(actor=None, **wanted)
        except ValidationError as error:
            raise InputError(*error.messages).within("The network's settings") from error
        session.note(
            "change",
            f"Days are now counted in {network.zone.key}, and prices in {network.currency}.",
        )
