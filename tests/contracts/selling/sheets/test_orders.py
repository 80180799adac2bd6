"""A sheet with an order column."""

import io
from datetime import timedelta
from decimal import Decimal

import pytest

from contracts.models import Contract, Order
from contracts.selling.files import import_contracts
from contracts.selling.sheets.undo import undo_import
from gdplanner.errors import InputError
from gdplanner.tables.contracts import read_contracts
from tests.shop import day

pytestmark = pytest.mark.usefixtures("stocked")
HEADER = "Order,Advertiser,Line item,Discount,Goal,Start,End,CPM"


def load(content, booked=False):
    file = read_contracts(io.BytesIO(content), "sheet.csv")
    return import_contracts(actor=None, file=file, booked=booked)


def sheet(*rows, header=HEADER, first=1):
    lines = (f"{row},1000,{day(first)},{day(first + 9)},5" for row in rows)
    return "\n".join([header, *lines]).encode()


def stored():
    return sorted(
        (o.name, o.advertiser.name, [c.name for c in o.lines]) for o in Order.objects.all()
    )


@pytest.mark.parametrize("booked", [False, True])
def test_rows_of_one_order_and_advertiser_become_its_lines(booked):
    content = sheet("Q3,Acme,Site,10%", "Q3,Zeta,Site,", "q3 ,acme,Video,", ",Acme,Alone,")
    assert "2 orders" in str(load(content, booked))
    expected = [
        ("Alone", "Acme", ["Alone"]),
        ("Q3", "Acme", ["Site", "Video"]),
        ("Q3", "Zeta", ["Site"]),
    ]
    assert stored() == expected
    order = Order.objects.get(name="Q3", advertiser__key="acme")
    assert (order.net, order.versions.count()) == (Decimal(9), booked)
    assert order.status == ("booked" if booked else "candidate")
    again = load(content, booked)
    assert (again.unchanged, again.warnings, stored()) == (4, [], expected)


def test_a_later_sheet_adds_to_an_order_and_never_takes_another_orders_line(clock):
    load(sheet("Spring,Acme,Site,", "Spring,,Video,"))
    other_goal = sheet("Summer,Acme,Site,", "Spring,Acme,Audio,5").replace(b"1000", b"2000")
    assert "keeps its own discount" in load(other_goal).warnings[0]
    assert stored() == [
        ("Spring", "Acme", ["Site", "Video", "Audio"]),
        ("Summer", "Acme", ["Site"]),
    ]
    clock.shift(timedelta(20))
    load(sheet("Spring,Acme,Next year,", first=30))
    assert Order.objects.filter(name="Spring").count() == 2


def test_the_same_line_under_another_orders_name_is_asked_about():
    load(sheet("Spring,Acme,Site,"))
    assert load(sheet("Renamed,Acme,Site,")).conflicts == 1
    assert Contract.objects.count() == 1


def test_with_no_other_name_the_order_column_names_a_contract():
    load(sheet("Spring,Acme", header="Order,Advertiser,Goal,Start,End,CPM"))
    assert Order.objects.get(name="Spring").is_single


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["A,Acme,Site,10", "A,Acme,Video,20"], "row 3, discount: An earlier row of “A” has 10"),
        (["A,Acme,Site,110"], "not a percentage"),
        (["A,Acme,Site,0.15"], "may mean 15% or 0.15%"),
        (["A,Acme,Site,", "A,Zeta,Site,", "A,,Video,"], "row 4, advertiser"),
        ([f"A,Acme,Line {n}," for n in range(101)], "row 102, order: The limit is 100 lines"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(rows, said):
    with pytest.raises(InputError, match=said):
        load(sheet(*rows))
    assert not Order.objects.exists()


def test_the_export_reads_back_as_the_same_orders(browse):
    first = load(sheet("Q3,Acme,Site,0.5%", "Q3,Acme,Video,", ",Acme,Alone,"))
    exported = b"".join(browse("viewer").get("/contracts/export.csv").streaming_content)
    assert load(exported).unchanged == 3
    undo_import(actor=None, pk=first.number)
    assert {order.status for order in Order.objects.all()} == {"rejected"}
    load(exported)
    order = Order.objects.get(name="Q3", status="candidate")
    assert (len(order.lines), order.discount) == (2, Decimal("0.5"))
