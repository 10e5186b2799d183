from django.urls import path

from . import views

app_name = "crosslogin"
urlpatterns = [
    path("crosslogin/vouch", views.vouch, name="vouch"),
    path("crosslogin/redeem", views.redeem, name="redeem"),
    path("crosslogin/<path:route>", views.public),
    path(".well-known/crosslogin", views.well_known),
]
