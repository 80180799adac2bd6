from django.urls import path, re_path

from contracts.selling.decisions import ACTIONS
from contracts.views import (
    actions,
    availability,
    dashboard,
    decisions,
    detail,
    editing,
    files,
    lists,
    sponsorships,
)

app_name = "contracts"
urlpatterns = [
    path("", dashboard.dashboard, name="dashboard"),
    path("attention/", dashboard.attention, name="attention"),
    path("attention/forecast/", dashboard.forecast_risks, name="forecast_risks"),
    path("decisions/", decisions.candidates, name="candidates"),
    path("decisions/together/", decisions.together, name="together"),
    path("decisions/best-set/", decisions.best_set, name="best_set"),
    path("availability/", availability.by_week, name="availability"),
    path("availability/row/", availability.row, name="availability_row"),
    path("availability/sponsorships/", sponsorships.calendar, name="sponsorships"),
    path("availability/sponsorships/week/", sponsorships.week, name="sponsorship_week"),
    path("availability/competition/", availability.competition, name="competition"),
    path("contracts/", lists.contracts, name="list"),
    path("contracts/calendar/", lists.calendar, name="calendar"),
    path("contracts/advertisers/", lists.advertisers, name="advertisers"),
    path("contracts/advertisers/new/", editing.advertiser, name="new_advertiser"),
    path("contracts/advertisers/<int:pk>/", editing.advertiser, name="advertiser"),
    path("contracts/log/", lists.log, name="log"),
    path("contracts/import/", files.import_file, name="import"),
    path("contracts/import/<int:pk>/", files.sheet, name="sheet"),
    re_path(r"^contracts/export\.(?P<kind>csv|xlsx)$", files.export, name="export"),
    path("contracts/new/", editing.create, name="new"),
    path("contracts/check/", editing.check, name="check"),
    path("contracts/<int:pk>/", detail.detail, name="detail"),
    path("contracts/<int:pk>/edit/", editing.edit, name="edit"),
    path("contracts/<int:pk>/check/", editing.check, name="check_edit"),
    path("contracts/<int:pk>/note/", detail.note, name="note"),
    path("contracts/<int:pk>/offer/", detail.offer, name="offer"),
    *(path(f"contracts/<int:pk>/{name}/", actions.act, {"action": name}, name) for name in ACTIONS),
]
