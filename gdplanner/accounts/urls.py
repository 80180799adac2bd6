from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from gdplanner.accounts import views

change_password = auth.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("accounts:password_changed")
)
password_changed = auth.PasswordChangeDoneView.as_view(template_name="accounts/password.html")

app_name = "accounts"
urlpatterns = [
    path("sign-in/", auth.LoginView.as_view(template_name="accounts/sign_in.html"), name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", change_password, name="password"),
    path("password/changed/", password_changed, name="password_changed"),
    path("people/", views.people, name="people"),
    path("people/new/", views.person, name="new_person"),
    path("people/<int:pk>/", views.person, name="person"),
    path("people/<int:pk>/password/", views.new_password, name="new_password"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", views.revoke, name="revoke"),
]
