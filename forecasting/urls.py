from django.urls import path

from forecasting.forms import AdjustmentForm, LeftOutForm
from forecasting.models import Adjustment, LeftOut
from forecasting.views import audiences, forecast, frequencies, imports, track_record

app_name = "forecasting"
urlpatterns = [
    path("", forecast.forecast, name="forecast"),
    path("adjustments/new/", forecast.correct, {"form_class": AdjustmentForm}, "adjust"),
    path("adjustments/<int:pk>/remove/", forecast.remove, {"model": Adjustment}, "unadjust"),
    path("left-out/new/", forecast.correct, {"form_class": LeftOutForm}, "leave_out"),
    path("left-out/<int:pk>/remove/", forecast.remove, {"model": LeftOut}, "take_in"),
    path("track-record/", track_record.track_record, name="track_record"),
    path("visitors/", frequencies.visitors, name="visitors"),
    *(
        path(f"visitors/<int:pk>/{do}/", frequencies.act, {"action": do}, f"{do}_visitors")
        for do in ("confirm", "discard", "undo")
    ),
    path("audiences/", audiences.listing, name="audiences"),
    path("audiences/new/", audiences.edit, name="new_audience"),
    path("audiences/<int:pk>/", audiences.edit, name="audience"),
    path("audiences/<int:pk>/delete/", audiences.delete, name="delete_audience"),
    path("audiences/choices/", audiences.choices, name="choices"),
    path("audiences/picked/", audiences.save_picked, name="save_picked"),
    path("imports/", imports.listing, name="imports"),
    path("imports/<int:pk>/", imports.detail, name="import"),
    *(
        path(f"imports/<int:pk>/{action}/", imports.act, {"action": action}, action)
        for action in ("confirm", "discard", "undo")
    ),
]
