"""Gets queued submissions to a worker. The database is the truth, and the broker only a courier."""

import logging
import time
from collections.abc import Callable
from itertools import takewhile
from typing import Any

from celery import current_app
from django.db import close_old_connections, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from kombu.exceptions import ChannelError

from labs import tasks
from labs.accounts.expiry import delete_expired
from labs.grades import grading, ledger, preparing, totals, unconfirmed
from labs.models import Regrade, Status, Submission

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 5
_REST_SECONDS = 3
PATIENCE = grading.CLAIM_LASTS


class Courier:
    """Once the broker has failed, it is left alone for a moment: each try would wait on it."""

    rests_until = 0.0

    @classmethod
    def deliver(cls, task: Any, key: int) -> bool:
        if time.monotonic() < cls.rests_until:
            return False
        try:
            task.apply_async((key,), retry=False)
        except Exception as error:
            logger.warning("%s %s waits for the broker: %s", task.name, key, error)
            cls.rests_until = time.monotonic() + _REST_SECONDS
            return False
        return True


def send(submission_id: int) -> bool:
    """A dead broker only delays the grade: the sweep sends the submission again."""
    return Courier.deliver(tasks.grade, submission_id)


def send_upload(upload_id: int) -> bool:
    return Courier.deliver(tasks.prepare, upload_id)


def send_regrade(regrade_id: int) -> bool:
    return Courier.deliver(tasks.regrade, regrade_id)


def retry(failed: QuerySet[Submission]) -> int:
    """Give sheets that crashed the grader a new set of tries."""
    keys = list(failed.filter(status=Status.FAILED).values_list("pk", flat=True))
    for pk in keys:
        with transaction.atomic():
            sheet = totals.locked(pk)
            if sheet.status == Status.FAILED:
                with totals.changing(sheet, ledger.Cause.GRADING):
                    sheet.status, sheet.errors, sheet.tries = Status.QUEUED, [], 0
                    sheet.claimed_at, sheet.sent_at = None, timezone.now()
        if sheet.report_file and preparing.has_crashed(sheet.report_file):
            preparing.start_again(sheet.report_file)
            send_upload(sheet.report_file.pk)
        send(pk)
    return len(keys)


def depth() -> int:
    """How many messages the broker holds."""
    with current_app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
        try:
            name = current_app.conf.task_default_queue
            channel: Any = connection.default_channel
            return int(channel.queue_declare(name, passive=True).message_count)
        except ChannelError:
            return 0


def sweep() -> int:
    """Send again what has waited too long, and return how many.

    A long queue is not a lost message, so only as many are sent as the broker is short of.
    """
    now = timezone.now()
    unconfirmed.delete_old()
    delete_expired()
    stalled = Regrade.objects.filter(stage__in=Regrade.RUNNING, sent_at__lt=now - 2 * PATIENCE)
    for pk in list(stalled.values_list("pk", flat=True)):
        stalled.filter(pk=pk).update(sent_at=now)
        send_regrade(pk)
    sheets, uploads = grading.gradable(), preparing.unclaimed()
    overdue = Q(sent_at__lt=now - PATIENCE)
    if not (sheets.filter(overdue).exists() or uploads.filter(overdue).exists()):
        return 0
    lacking = sheets.count() + uploads.count() - depth()
    sent = _send_again(sheets.filter(overdue), send, lacking)
    return sent + _send_again(uploads.filter(overdue), send_upload, lacking - sent)


def _send_again(overdue: QuerySet[Any], send_one: Callable[[int], bool], most: int) -> int:
    keys = list(overdue.order_by("sent_at").values_list("pk", flat=True)[: max(most, 0)])
    sent = list(takewhile(send_one, keys))
    overdue.filter(pk__in=sent).update(sent_at=timezone.now())
    return len(sent)


def sweep_safely() -> None:
    """For a loop that must outlive a dead database or broker."""
    try:
        close_old_connections()
        if sent := sweep():
            logger.info("The sweep sent %s submissions or files again", sent)
    except Exception as error:
        logger.warning("The sweep will try again: %s", error)
