from django.conf import settings
from django.contrib.auth import views as auth_views
from django.urls import path, reverse_lazy

from attnweb.base.accounts import signing_in, views

change_password = auth_views.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("accounts:account")
)
reset_sent = auth_views.PasswordResetDoneView.as_view(template_name="accounts/reset_sent.html")
choose_password = auth_views.PasswordResetConfirmView.as_view(
    template_name="accounts/password.html",
    success_url=reverse_lazy(settings.LOGIN_REDIRECT_URL),
    post_reset_login=True,
)

app_name = "accounts"
urlpatterns = [
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("reset/", signing_in.AskForReset.as_view(), name="reset"),
    path("reset/sent/", reset_sent, name="reset-sent"),
    path("reset/<uidb64>/<token>/", choose_password, name="reset-confirm"),
    path("account/", views.account, name="account"),
    path("account/email/", views.change_email, name="email"),
    path("account/password/", change_password, name="password"),
    path("account/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke-token"),
]
