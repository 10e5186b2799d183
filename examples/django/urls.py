from django.urls import include, path
urlpatterns.insert(0, path("", include("crosslogin.django.urls")))

# Only for a new project, which has no login page yet.
from django.views.generic import TemplateView
urlpatterns += [path("accounts/", include("django.contrib.auth.urls"))]
urlpatterns += [path("", TemplateView.as_view(template_name="home.html"))]
