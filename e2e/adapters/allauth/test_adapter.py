"""The Django adapter's tests. They run inside the stock project, with allauth added."""

import logging
import socket
from unittest import mock

from allauth.socialaccount.models import SocialAccount
from asgiref.sync import async_to_sync, sync_to_async
from channels.auth import AuthMiddlewareStack
from crosslogin.django import (
    Middleware,
    browser_enrolled,
    connection,
    end_sessions,
    is_session_active,
)
from crosslogin.django.testing import _post, log_in_with_phone
from crosslogin.server import Server, Unavailable
from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in
from django.core import checks
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.test import Client, TestCase, modify_settings, override_settings
from django_otp.plugins.otp_static.models import StaticDevice

logging.disable()

STOCK_VIEWS = [
    "/accounts/password_change/",
    "/accounts/password/change/",
    "/accounts/password/set/",
    "/accounts/email/",
    "/accounts/3rdparty/",
    "/accounts/2fa/totp/activate/",
    "/_allauth/browser/v1/account/email",
    "/admin/password_change/",
    "/admin/auth/user/1/change/",
    "/admin/auth/user/1/password/",
    "/admin/account/emailaddress/add/",
    "/accounts/sessions/",
    "/identity/o/device",
    "/own-password/",
    "/own-view/",
    "/own-async-view/",
    "/backup-tokens/",
    "/admin/otp_static/staticdevice/add/",
]


def is_logged_in(client):
    return b"Hello, ann" in client.get("/").content


def is_refused(response):
    return response.status_code == 403 and b"Do this on your phone" in response.content


def may_use_a_websocket(client):
    async def consumer(scope, receive, send):
        return scope["user"].is_authenticated and await sync_to_async(is_session_active)(scope["session"])

    cookie = f"sessionid={client.session.session_key}".encode()
    scope = {"type": "websocket", "headers": [(b"cookie", cookie)]}
    return async_to_sync(AuthMiddlewareStack(consumer))(scope, None, None)


class AtRedemption(Client):
    """A computer whose account changes just before it reaches the redeem view."""

    def __init__(self, change):
        super().__init__()
        self.change = change

    def get(self, path, **options):
        if "redeem" in path:
            self.change()
        return super().get(path, **options)


@mock.patch("crosslogin.server.CHECK_LIFETIME", 0)
@override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"])
class AdapterTest(TestCase):
    def setUp(self):
        self.ann = User.objects.create_superuser("ann", password="secret", id=1)
        self.phone = Client()
        self.phone.force_login(self.ann)
        log_in_with_phone(self.client, self.phone)

    def test_a_marked_session_cannot_use_the_stock_views(self):
        for path in STOCK_VIEWS:
            with self.subTest(path):
                self.assertTrue(is_refused(self.client.get(path)))
                self.assertTrue(is_refused(self.client.post(path)))
                self.assertIn(self.phone.get(path).status_code, [200, 302])
        for path in ["/admin/", "/accounts/logout/", "/_allauth/browser/v1/auth/session"]:
            self.assertEqual(self.client.get(path).status_code, 200, path)

    @override_settings(CROSSLOGIN_PROTECT_ACCOUNT_VIEWS=False)
    def test_a_site_can_open_the_stock_views(self):
        self.assertEqual(self.client.get("/accounts/email/").status_code, 200)

    def test_a_marked_session_cannot_link_a_social_account(self):
        for client, linked in [(self.client, 0), (self.phone, 1)]:
            form = client.post("/accounts/dummy/login/?process=connect")["location"]
            client.post(form, {"id": 5})
            self.assertEqual(SocialAccount.objects.count(), linked)

    # With django-otp's middleware, the headless API accepts no session's token.
    @modify_settings(MIDDLEWARE={"remove": "django_otp.middleware.OTPMiddleware"})
    def test_a_marked_sessions_key_is_no_token_for_the_headless_api(self):
        for client, status in [(self.client, 403), (self.phone, 200)]:
            headers = {"x-session-token": client.session.session_key}
            response = Client().get("/_allauth/app/v1/account/email", headers=headers)
            self.assertEqual(response.status_code, status)

    def test_a_passkey_login_enrols_its_browser_and_another_login_does_not(self):
        for query, acr in [("", b"remembered"), ("?passkey", b"enrolled")]:
            computer = Client()
            computer.get(f"/log-in/{query}")
            del computer.cookies["sessionid"]
            log_in_with_phone(computer, self.phone)
            self.assertEqual(computer.get("/acr/").content, acr)

    def test_an_enrolment_sends_its_signal_and_another_login_does_not(self):
        notified = []

        def receiver(user, **_):
            notified.append(user)

        browser_enrolled.connect(receiver)
        log_in_with_phone(Client(), self.phone)
        self.assertEqual(notified, [])

        login = {"session_id": "A" * 43, "method": "redirect"}
        _post(self.phone, "login", "redirect", **login, step="start")
        confirmation = _post(self.phone, "vouch", "confirm", **login, action="show")["confirmation"]
        vouched = _post(self.phone, "vouch", "vouched", **login, action="confirm", confirmation=confirmation)
        finish = {"step": "finish", "code": vouched["location"].split("&code=")[1], "enrol_browser": True}
        started = _post(self.phone, "login", "authenticated", **login, **finish)
        tv = Client()
        claimed = _post(tv, started["address"].removeprefix("/crosslogin/"), "claimed", claim_token="E" * 43)
        approval = {"approve_token": started["approve_token"], "digits": claimed["digits"]}
        _post(self.phone, "approve", "approved", **approval, action="approve")
        finalized = _post(tv, "finalize", "finalized", finalize_token=claimed["finalize_token"], deliver="cookie")
        tv.get(finalized["redirect"])
        self.assertEqual(notified, [self.ann])

    def test_calling_login_again_does_not_remove_the_mark(self):
        self.assertEqual(self.client.get("/refresh/").status_code, 200)
        self.assertTrue(is_refused(self.client.get("/own-view/")))

    def test_a_view_cannot_give_a_borrowed_sessions_cookie_an_expiry(self):
        for borrowed, max_age in [(False, 60), (True, "")]:
            session = self.client.session
            session["_crosslogin"] = {**session["_crosslogin"], "borrowed": borrowed}
            session.save()
            self.assertEqual(self.client.get("/remember/").cookies["sessionid"]["max-age"], max_age)

    def test_an_account_that_is_inactive_at_the_vouch_is_refused(self):
        backend = "django.contrib.auth.backends.AllowAllUsersModelBackend"
        with override_settings(AUTHENTICATION_BACKENDS=[backend]):
            self.phone.force_login(self.ann)
            User.objects.update(is_active=False)
            with self.assertRaisesMessage(AssertionError, "no_account"):
                log_in_with_phone(Client(), self.phone)

    def test_an_account_that_is_inactive_at_the_redemption_is_refused(self):
        backend = "django.contrib.auth.backends.AllowAllUsersModelBackend"
        with override_settings(AUTHENTICATION_BACKENDS=[backend]):
            self.phone.force_login(self.ann)
            computer = AtRedemption(lambda: User.objects.update(is_active=False))
            with self.assertRaisesMessage(AssertionError, "view answered 403"):
                log_in_with_phone(computer, self.phone)

    def test_a_password_that_changes_during_the_login_ends_it(self):
        computer = AtRedemption(lambda: User.objects.update(password="another"))
        with self.assertRaisesMessage(AssertionError, "view answered 403"):
            log_in_with_phone(computer, self.phone)

    def test_a_new_password_ends_the_records(self):
        record = self.client.session["_crosslogin"]["record"]
        for is_changed in [False, True]:
            with self.captureOnCommitCallbacks(execute=True):
                if is_changed:
                    self.ann.set_password("another")
                self.ann.save()
            self.assertEqual(connection.running().is_active(record), not is_changed)

    @override_settings(SESSION_ENGINE="django.contrib.sessions.backends.signed_cookies")
    def test_a_stateless_session_can_be_ended(self):
        phone, computer = Client(), Client()
        phone.force_login(self.ann)
        log_in_with_phone(computer, phone)
        self.assertTrue(is_logged_in(computer))
        end_sessions(self.ann)
        self.assertFalse(is_logged_in(computer))
        self.assertTrue(is_logged_in(phone))

    def test_a_websockets_check_fails_once_its_marked_session_has_ended(self):
        self.assertTrue(may_use_a_websocket(self.client))
        end_sessions(self.ann)
        self.assertFalse(may_use_a_websocket(self.client))
        with mock.patch.object(connection, "_server", None):
            self.assertFalse(may_use_a_websocket(self.client))
            self.assertTrue(may_use_a_websocket(self.phone))

    def test_the_computer_has_passed_django_otp_only_if_the_phone_has(self):
        device = StaticDevice.objects.create(user=self.ann)
        self.assertEqual(self.client.get("/verified/").status_code, 403)
        session = self.phone.session
        session["otp_device_id"] = device.persistent_id
        session.save()
        log_in_with_phone(self.client, self.phone)
        self.assertEqual(self.client.get("/verified/").status_code, 200)

    def test_a_login_by_phone_gets_a_new_session_key(self):
        computer = Client()
        computer.force_login(self.ann)
        earlier = computer.session.session_key
        log_in_with_phone(computer, self.phone)
        self.assertNotEqual(computer.session.session_key, earlier)

    def test_a_silent_server_soon_gets_only_revocations(self):
        with socket.create_server(("127.0.0.1", 0)) as silent, mock.patch("crosslogin.server.TIMEOUT", 0.1):
            connection.use(Server(f"127.0.0.1:{silent.getsockname()[1]}", "key"))
            self.assertTrue(is_logged_in(self.phone))
            for _ in range(5):
                self.assertEqual(self.client.get("/").status_code, 503)
            self.client.post("/accounts/logout/")
            silent.setblocking(False)
            for route in [b"check", b"check", b"logout"]:
                with silent.accept()[0] as accepted:
                    self.assertIn(b"private/" + route, accepted.recv(100))
            self.assertRaises(BlockingIOError, silent.accept)

    def test_a_receiver_that_raises_does_not_leave_a_session_unmarked(self):
        def refuse(**_):
            raise PermissionDenied

        computer = Client()
        with mock.patch.object(user_logged_in, "send", refuse), self.assertRaises(AssertionError):
            log_in_with_phone(computer, self.phone)
        self.assertTrue(is_refused(computer.get("/own-view/")))

    def test_allauth_can_sign_a_marked_session_out(self):
        self.phone.post("/accounts/sessions/")
        self.assertFalse(is_logged_in(self.client))

    @mock.patch.multiple(connection, _server=None, _development=False)
    def test_ending_sessions_without_a_server_is_an_error(self):
        self.assertRaises(Unavailable, end_sessions, self.ann)

    def test_the_site_does_not_start_without_the_middleware(self):
        others = [name for name in settings.MIDDLEWARE if "crosslogin" not in name]
        with override_settings(MIDDLEWARE=others), self.assertRaises(ImproperlyConfigured):
            apps.get_app_config("crosslogin").ready()

    def test_the_site_does_not_start_without_the_app(self):
        with self.modify_settings(INSTALLED_APPS={"remove": "crosslogin.django"}):
            self.assertRaisesMessage(ImproperlyConfigured, "INSTALLED_APPS", Middleware, print)

    def test_missing_views_and_a_missing_login_page_are_reported(self):
        self.assertEqual(checks.run_checks(tags=["urls"]), [])
        with override_settings(ROOT_URLCONF="django.contrib.auth.urls"):
            ids = [problem.id for problem in checks.run_checks(tags=["urls"])]
        self.assertEqual(ids, ["crosslogin.W001", "crosslogin.W002"])
