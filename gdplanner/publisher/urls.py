from django.urls import path

from gdplanner.publisher import views

app_name = "publisher"
urlpatterns = [path("", views.settings, name="settings")]
