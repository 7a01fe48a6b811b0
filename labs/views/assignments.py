from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from labs import access, feedback
from labs.forms.sheets import UploadForm


@login_required
def assignment(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(access.assignments(request.user), pk=pk)
    submissions = access.submissions(request.user).filter(assignment=assignment)
    sheets = [
        (submission, feedback.report_for(request.user, submission))
        for submission in submissions.select_related("grade", "submitted_by", "assignment__course")
    ]
    context = {
        "assignment": assignment,
        "sheets": sheets,
        "upload_form": UploadForm(),
        "is_staff": access.is_staff(request.user, assignment.course),
    }
    return render(request, "labs/assignment.html", context)
