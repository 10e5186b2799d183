from crosslogin.django.testing import log_in_with_phone
from django.contrib.auth.models import User
from django.test import Client, TestCase


class LoginTest(TestCase):
    def test_a_phone_logs_a_computer_in(self):
        phone = Client()
        phone.force_login(User.objects.create_user("ann"))
        log_in_with_phone(self.client, phone)
        self.assertContains(self.client.get("/"), "Hello, ann")
