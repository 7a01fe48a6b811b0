from celery import shared_task

from labs import grading


@shared_task(name="labs.grade")
def grade(submission_id: int) -> None:
    if not grading.grade(submission_id):
        grade.delay(submission_id)
