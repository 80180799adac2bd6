import pytest
from django.db import connection

from forecasting import versions
from forecasting.corrections import add_correction, remove_correction
from forecasting.imports import undo
from forecasting.models import Adjustment, Forecast, TrafficImport
from gdplanner.errors import InputError
from tests.shop import day, import_traffic, traffic_csv

pytestmark = pytest.mark.usefixtures("clock")


def doubled(targeting=""):
    return Adjustment(start=day(0), end=day(999), reason="Why", change=1, targeting_text=targeting)


def during_the_forecast(monkeypatch, look):
    forecast = versions.any_forecast

    def watched(*args, **options):
        look()
        return forecast(*args, **options)

    monkeypatch.setattr(versions, "any_forecast", watched)


def test_no_change_computes_the_forecast_in_a_transaction(monkeypatch):
    outside, depths = len(connection.atomic_blocks), []
    during_the_forecast(monkeypatch, lambda: depths.append(len(connection.atomic_blocks)))
    import_traffic(traffic_csv(day(-30), 28))
    later = import_traffic(traffic_csv(day(-2), 2))
    add_correction(actor=None, correction=(correction := doubled()))
    remove_correction(actor=None, correction=correction)
    undo(actor=None, pk=later.pk)
    assert depths == [outside] * 5


def test_a_change_that_lands_meanwhile_is_not_lost(monkeypatch):
    import_traffic(traffic_csv(day(-30), 30))
    plain, meanwhile = Forecast.objects.get().total, [doubled()]
    during_the_forecast(
        monkeypatch, lambda: meanwhile and add_correction(actor=None, correction=meanwhile.pop())
    )
    add_correction(actor=None, correction=doubled())
    assert Adjustment.objects.count() == 2
    assert Forecast.objects.latest("pk").total == pytest.approx(4 * plain)


def test_an_import_that_the_forecast_refuses_leaves_nothing():
    import_traffic(traffic_csv(day(-30), 30))
    add_correction(actor=None, correction=doubled("device=mobile"))
    with pytest.raises(InputError, match="would have to be removed"):
        import_traffic(traffic_csv(day(-30), 30, header="country", segments=["US"]))
    assert (TrafficImport.objects.count(), Forecast.objects.count()) == (1, 2)
