from celery import shared_task

from labs import grading, regrading


@shared_task(name="labs.grade")
def grade(submission_id: int) -> None:
    if not grading.grade(submission_id):
        grade.delay(submission_id)


@shared_task(name="labs.regrade")
def regrade(regrade_id: int) -> None:
    """One batch, and then to the back of the queue, so that new sheets do not wait for it."""
    if regrading.advance(regrade_id):
        regrade.delay(regrade_id)
