from django.contrib.auth import views as auth_views
from django.urls import path, reverse_lazy

from attnweb.accounts import views

change_password = auth_views.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("accounts:account")
)

app_name = "accounts"
urlpatterns = [
    path("login/", auth_views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("account/", views.account, name="account"),
    path("account/password/", change_password, name="password"),
    path("account/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke-token"),
]
