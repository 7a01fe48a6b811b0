from django.contrib.auth import views as auth_views
from django.urls import path

from labs.accounts import views
from labs.accounts.forms import LoginForm

login = auth_views.LoginView.as_view(template_name="accounts/login.html", form_class=LoginForm)

app_name = "accounts"
urlpatterns = [
    path("", views.account, name="account"),
    path("login/", login, name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("password/", views.ChangePassword.as_view(), name="change-password"),
    path("password/forgot/", views.ForgotPassword.as_view(), name="forgot-password"),
    path("password/link/", views.reset_link, name="reset-link"),
    path("password/<uidb64>/<token>/", views.SetPassword.as_view(), name="set-password"),
    path("tokens/", views.new_token, name="new-token"),
    path("tokens/<int:pk>/revoke/", views.revoke_token, name="revoke-token"),
    path("invitations/", views.invite, name="invite"),
    path("invitations/<secret>/", views.invitation, name="invitation"),
]
