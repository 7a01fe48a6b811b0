from labs.models.assignments import Assignment
from labs.models.courses import Course, LabGroup, Membership, Role
from labs.models.submissions import Grade, Status, Submission, Upload

__all__ = [
    "Assignment",
    "Course",
    "Grade",
    "LabGroup",
    "Membership",
    "Role",
    "Status",
    "Submission",
    "Upload",
]
