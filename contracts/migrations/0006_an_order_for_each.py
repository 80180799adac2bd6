"""Each contract that is stored already gets an order of its own."""

from typing import Any

from django.db import migrations

from contracts.models.order import new_code

COPIED = ("name", "advertiser_id", "owner_id", "status", "created_at", "updated_at")


def make_orders(apps: Any, editor: Any) -> None:
    contracts, orders = (apps.get_model("contracts", name) for name in ("Contract", "Order"))
    rows = list(contracts.objects.order_by("pk").values("pk", *COPIED))
    codes: set[str] = set()
    while len(codes) < len(rows):
        codes.add(new_code())
    for row, code in zip(rows, codes, strict=True):
        pk = row.pop("pk")
        order = orders.objects.create(code=code, is_single=True, **row)
        contracts.objects.filter(pk=pk).update(order=order)


class Migration(migrations.Migration):
    dependencies = [("contracts", "0005_orders")]
    operations = [migrations.RunPython(make_orders)]
