"""What the demo's stand-in holds: the lines that are running, and two that ad operations added."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product
from math import prod

from django.conf import settings

from contracts.models import Contract
from delivery.adservers.ad_manager.stand_in.network import Network, Visits
from delivery.adservers.ad_manager.stand_in.server import StandIn
from delivery.adservers.control import choose_measure
from delivery.adservers.models import Connection
from delivery.models import Actual
from demo.traffic import DAILY, SHARES
from gdplanner.publisher.models import Publisher

_KEY_VALUE = {"custom_targeting_clauses": [{"custom_targeting_literals": [{"negative": False}]}]}


def stand_in() -> StandIn:
    """What is sent to it is kept in the demo's folder, so it outlives a restart."""
    network, saved = Network(), settings.DATA_DIR / "stand-in.json"
    network.targeting(SHARES["ad_unit"], SHARES["country"], SHARES["device"])

    def save() -> None:
        (partial := saved.with_suffix(".partial")).write_text(network.to_json())
        partial.replace(saved)

    if saved.exists() and Connection.load().network:
        network.restore(saved.read_text())
    else:
        _book(network, Publisher.load().day_at())
        choose_measure(actor=None, measure="")  # the demo sells by age, which no report there has
        save()
    _serve_ads(network)
    return StandIn(network, on_write=save)


def _book(network: Network, today: date) -> None:
    running = Contract.objects.in_book(today).filter(status="booked", start__lte=today, share=None)
    for contract in running.select_related("advertiser").order_by("pk"):
        named = {rule.attribute: rule.values for rule in contract.targeting.all_rules}
        targeting = network.targeting(
            named.get("ad_unit", [""]), named.get("country", ()), named.get("device", ())
        )
        if "age" in named:
            targeting.custom_targeting = _KEY_VALUE
        network.book(
            contract.name,
            contract.goal,
            contract.start,
            contract.end,
            order=network.order(contract.name, contract.advertiser.name),
            targeting=targeting,
            rate={"units": int(contract.cpm), "nanos": int((contract.cpm % 1).scaleb(9))},
            delivery_rate_type="AS_FAST_AS_POSSIBLE" if contract.pacing == "asap" else "EVENLY",
        )
    order, start = network.order("Store openings", "Harbour Coffee"), today + timedelta(3)
    for name, place in (("Openings in Germany", "DE"), ("Opening in Sydney", "AU Sydney")):
        targeting = network.targeting(["News"], [place])
        network.book(name, 150_000, start, start + timedelta(20), order=order, targeting=targeting)


def _serve_ads(network: Network) -> None:
    """A line delivers what the demo has on record, and from then on evenly."""
    rows = Actual.objects.values_list("contract__name", "day", "impressions")
    recorded = {(name, day): count for name, day, count in rows}
    shares = (SHARES[attribute].items() for attribute in ("ad_unit", "country", "device"))
    cells = [
        (
            network.ad_unit(unit[0]),
            country[0],
            device[0],
            prod(s for _, s in (unit, country, device)),
        )
        for unit, country, device in product(*shares)
    ]

    def delivered(day: date) -> Iterator[tuple[str, int]]:
        for line in network.lines:
            start, end = line.start_time.date(), line.target_end_time.date()
            if line.status.name == "READY" and not line.archived and start <= day <= end:
                even = line.goal.units // ((end - start).days + 1)
                yield line.name, recorded.get((line.display_name, day), even)

    network.delivered = delivered
    network.traffic = lambda day: (
        Visits(day, unit, country, device, round(DAILY * share))
        for unit, country, device, share in cells
    )
