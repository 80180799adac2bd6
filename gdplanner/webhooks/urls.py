from django.urls import path

from gdplanner.webhooks import views

app_name = "webhooks"
urlpatterns = [
    path("", views.webhooks, name="list"),
    path("<int:pk>/remove/", views.remove, name="remove"),
    path("messages/<int:pk>/resend/", views.resend, name="resend"),
]
