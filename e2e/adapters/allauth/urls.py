
from crosslogin.django import same_device_required
from django.contrib import auth
from django.contrib.auth.views import PasswordChangeView
from django.http import HttpResponse


class OwnPasswordView(PasswordChangeView):
    pass


def refresh(request):
    auth.login(request, request.user)
    return HttpResponse()


urlpatterns[:0] = [
    path("accounts/", include("allauth.urls")),
    path("_allauth/", include("allauth.headless.urls")),
    path("", include("allauth.idp.urls")),
    path("own-password/", OwnPasswordView.as_view()),
    path("own-view/", same_device_required(lambda request: HttpResponse())),
    path("refresh/", refresh),
]
