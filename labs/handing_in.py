"""Receives a sheet. Forms, uploads and the API all hand in through here."""

from collections.abc import Mapping

from django.db import transaction

from labs import queue
from labs.models import Assignment, Membership, Submission, Upload
from labs.sheets.cells import Cells


@transaction.atomic
def hand_in(
    assignment: Assignment,
    student: Membership,
    *,
    cells: Cells | None = None,
    upload: Upload | None = None,
    written: Mapping[str, str],
    token: str = "",
) -> Submission:
    """Store the sheet as queued. Its task is sent only once that is committed."""
    earlier = assignment.submissions.filter(submitted_by=student.user_id, token=token)
    if token and (same := earlier.first()):
        return same
    if upload and not upload.pk:
        upload.save()
    submission = Submission.objects.create(
        assignment=assignment,
        submitted_by_id=student.user_id,
        cells=cells.to_json() if cells else None,
        upload=upload,
        token=token,
        **{part: written.get(part, "") for part in Submission.WRITTEN_PARTS},
    )
    submission.authors.add(student.user_id)
    transaction.on_commit(lambda: queue.send(submission.pk))
    return submission
