INSTALLED_APPS += ["crosslogin.django"]
MIDDLEWARE += ["crosslogin.django.Middleware"]

# Only for a new project, which has no login page yet.
TEMPLATES[0]["DIRS"] += [BASE_DIR / "templates"]
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "/"
