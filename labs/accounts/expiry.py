"""Deletes the records of accounts that are of no more use."""

from typing import Any

from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from labs.accounts.models import Failure, Invitation
from labs.accounts.throttling import WINDOW


def delete_expired() -> None:
    now = timezone.now()
    delete_if_any(
        Session.objects.filter(expire_date__lt=now),
        Failure.objects.filter(at__lt=now - WINDOW),
        Invitation.objects.filter(created_at__lt=now - Invitation.LASTS),
    )


def delete_if_any(*querysets: QuerySet[Any]) -> None:
    """On SQLite, even deleting nothing would make every writer wait."""
    for expired in querysets:
        if expired.exists():
            expired.delete()
