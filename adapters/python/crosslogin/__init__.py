"""Log in with your phone. `crosslogin.django` is the adapter for Django."""
