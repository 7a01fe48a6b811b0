"""Deletes the records of accounts that are of no more use."""

from django.contrib.sessions.models import Session
from django.utils import timezone

from labs.accounts.models import Failure, Invitation
from labs.accounts.throttling import WINDOW


def delete_expired() -> None:
    now = timezone.now()
    for expired in (
        Session.objects.filter(expire_date__lt=now),
        Failure.objects.filter(at__lt=now - WINDOW),
        Invitation.objects.filter(created_at__lt=now - Invitation.LASTS),
    ):
        # On SQLite, even deleting nothing would make every writer wait.
        if expired.exists():
            expired.delete()
