from django.urls import path

from gdplanner.webhooks import views

app_name = "webhooks"
urlpatterns = [
    path("", views.webhooks, name="list"),
    path("<int:pk>/remove/", views.remove, name="remove"),
    path("<int:pk>/switch/", views.switch, name="switch"),
    path("<int:pk>/rotate-secret/", views.rotate_secret, name="rotate_secret"),
    path("messages/<int:pk>/resend/", views.resend, name="resend"),
]
