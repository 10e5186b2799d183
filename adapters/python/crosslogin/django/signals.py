"""The signals that the adapter sends."""

from django.dispatch import Signal

#: Sent with `request` and `user` once a person has enrolled a browser, so that the site can notify them.
browser_enrolled = Signal()
