from django.urls import path

from delivery.views import revenue

app_name = "revenue"
urlpatterns = [
    path("my-deals/", revenue.my_deals, name="my_deals"),
    path("revenue/", revenue.revenue, name="months"),
    path("revenue/billing.xlsx", revenue.billing, name="billing"),
]
