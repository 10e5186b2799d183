from django.apps import AppConfig, apps
from django.conf import settings
from django.contrib.auth import get_user_model
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from django.db.models.signals import post_save

from . import connection, protection, reports
from .checks import check_urls

MIDDLEWARE = "crosslogin.django.Middleware"


class CrossloginConfig(AppConfig):
    name = "crosslogin.django"
    label = "crosslogin"

    def ready(self) -> None:
        # A system check would not run under gunicorn, and sessions could then not be revoked.
        if MIDDLEWARE not in settings.MIDDLEWARE:
            raise ImproperlyConfigured(f'Add "{MIDDLEWARE}" to the end of MIDDLEWARE.')
        checks.register(check_urls, checks.Tags.urls)
        connection.configure(development=settings.DEBUG)
        user_logged_in.connect(reports.on_login)
        user_logged_out.connect(reports.on_logout)
        post_save.connect(reports.on_user_saved, sender=get_user_model())
        if apps.is_installed("allauth.socialaccount"):
            from allauth.socialaccount.signals import pre_social_login

            pre_social_login.connect(protection.on_social_login)
