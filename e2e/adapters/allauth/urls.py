
from crosslogin.django import mark_of, note_passkey_login, same_device_required
from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordChangeView
from django.http import HttpResponse
from django.views import View
from two_factor.views import BackupTokensView, OTPRequiredMixin


class OwnPasswordView(PasswordChangeView):
    pass


class VerifiedView(OTPRequiredMixin, View):
    raise_unverified = True

    def get(self, request):
        return HttpResponse()


async def own_async_view(request):
    return HttpResponse()


def refresh(request):
    auth.login(request, request.user)
    return HttpResponse()


def remember(request):
    request.session.set_expiry(60)
    return HttpResponse()


@login_not_required
def log_in(request):
    if "passkey" in request.GET:
        note_passkey_login(request)
    auth.login(request, auth.get_user_model().objects.get(id=1), "django.contrib.auth.backends.ModelBackend")
    return HttpResponse()


urlpatterns[:0] = [
    path("accounts/", include("allauth.urls")),
    path("_allauth/", include("allauth.headless.urls")),
    path("", include("allauth.idp.urls")),
    path("own-password/", OwnPasswordView.as_view()),
    path("own-view/", same_device_required(lambda request: HttpResponse())),
    path("own-async-view/", same_device_required(own_async_view)),
    path("verified/", VerifiedView.as_view()),
    path("backup-tokens/", BackupTokensView.as_view()),
    path("log-in/", log_in),
    path("acr/", lambda request: HttpResponse(mark_of(request).acr)),
    path("refresh/", refresh),
    path("remember/", remember),
]
