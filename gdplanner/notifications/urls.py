from django.urls import path

from gdplanner.notifications import views

app_name = "notifications"
urlpatterns = [
    path("notifications/", views.notifications, name="list"),
    path("notifications/preferences/", views.preferences, name="preferences"),
    path("settings/mail/", views.mail_status, name="mail"),
]
