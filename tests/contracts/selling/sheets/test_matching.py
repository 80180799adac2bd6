import pytest

from contracts.models import Contract, SheetImport
from contracts.selling.editing import update_contract
from contracts.selling.sheets.undo import undo_import
from gdplanner.errors import Conflict
from tests.shop import act, candidate, day, figures

pytestmark = pytest.mark.usefixtures("stocked")


def sheet(**changes):
    row = {
        "name": "A",
        "advertiser": "Acme",
        "goal": 1000,
        "start": day(1),
        "end": day(10),
    } | changes
    return ",".join(row) + "\n" + ",".join(map(str, row.values()))


def edit(**values):
    update_contract(actor=None, pk=Contract.objects.get().pk, values=values)


def goals():
    return list(
        Contract.objects.filter(status="booked").order_by("pk").values_list("goal", flat=True)
    )


def undo():
    undo_import(actor=None, pk=SheetImport.objects.filter(status="imported").latest("pk").pk)


@pytest.mark.parametrize("ids", [{}, {"id": "7"}])
@pytest.mark.parametrize(
    "change",
    [{"goal": 900}, {"name": "B"}, {"advertiser": "Bolt"}, {"start": day(20), "end": day(25)}],
)
def test_the_same_sheet_after_an_edit_neither_books_again_nor_undoes_it(run, change, ids):
    run(sheet(**ids), "--booked")
    edit(**change)
    said = run(sheet(**ids), "--booked", name="copy.csv")
    assert "is newer than this row" in said
    assert change.items() <= Contract.objects.get().values.items()
    run(sheet(**ids), "--booked", "--overwrite")
    assert not change.items() & Contract.objects.get().values.items()


def test_an_edited_sheet_updates_and_an_older_one_does_not_set_back(run):
    run(sheet(), "--booked")
    assert "updated 1" in run(sheet(goal=2000, end=day(12)), "--booked", name="v2.csv")
    assert "1 conflict" in run(sheet(), "--booked")
    assert "updated 1" in run(sheet(goal=3000, end=day(12)), "--booked")
    assert goals() == [3000]


def test_a_new_value_does_not_replace_a_managers(run):
    run(sheet(), "--booked")
    edit(goal=900)
    assert "Goal was changed to 900" in run(sheet(goal=1100), "--booked")
    assert "updated 1" in run(sheet(goal=900, end=day(11)), "--booked")


@pytest.mark.parametrize(
    "change",
    [
        {"targeting": "country=US"},
        {"name": "B"},
        {"advertiser": "Bolt"},
        {"start": day(20), "end": day(25)},
    ],
)
def test_what_may_be_another_deal_is_asked(run, change):
    run(sheet(), "--booked")
    assert "or another deal" in run(sheet(**change), "--booked")
    assert goals() == [1000]
    run(sheet(**change), "--booked", "--add-conflicting")
    assert "left 1 unchanged" in run(sheet(**change), "--booked")
    assert goals() == [1000, 1000]


def test_next_months_sheet_is_a_new_deal(run):
    run(sheet(), "--booked")
    run(sheet(start=day(20), end=day(25)), "--booked", name="march.csv")
    assert goals() == [1000, 1000]


def test_namesakes_are_told_apart_by_their_targeting(run):
    def both(goal):
        return (
            sheet(targeting="country=US")
            + "\n"
            + sheet(goal=goal, targeting="country=CA").split("\n")[1]
        )

    run(both(5), "--booked")
    run(both(7), "--booked")
    assert goals() == [1000, 7]


def test_a_proposal_does_not_change_a_signed_namesake(run):
    run(sheet(), "--booked")
    assert "1 conflict" in run(sheet(goal=50))
    assert goals() == [1000]


def test_a_deal_gains_the_id_that_a_later_export_has(run):
    run(sheet(), "--booked")
    run(sheet(id="X1"), "--booked")
    assert Contract.objects.get().external_id == "X1"
    assert "still booked" in run(sheet(id="X1", stage="Closed Lost"), "--booked")


def test_a_canceled_deal_is_not_booked_again_by_an_edited_sheet(run):
    run(sheet(), "--booked")
    act(Contract.objects.get(), "cancel", reason="Pulled out")
    assert "1 conflict" in run(sheet(goal=50), "--booked", "--overwrite")
    assert goals() == []


@pytest.mark.parametrize("ids", [{}, {"id": "X1"}])
def test_undo_steps_back_and_leaves_no_trace(run, ids):
    run(sheet(**ids), "--booked")
    run(sheet(goal=2000, **ids), "--booked")
    undo()
    assert goals() == [1000]
    assert "updated 1" in run(sheet(goal=2000, **ids), "--booked")
    undo()
    undo()
    assert figures().demand == 0
    run(sheet(**ids), "--booked")
    assert goals() == [1000]


def test_undo_gives_a_hold_back(run):
    held = act(candidate(1000, name="A"), "reserve")
    run(sheet(), "--booked")
    undo()
    assert Contract.objects.values_list("status", "expires_at").get() == (
        "reserved",
        held.expires_at,
    )


def test_undo_spares_a_later_edit(run):
    run(sheet(), "--booked")
    edit(goal=900)
    with pytest.raises(Conflict, match="“A” changed after this import"):
        undo()
    assert (goals(), SheetImport.objects.get().status) == ([900], "imported")
