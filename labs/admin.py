from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from labs import models


class MembershipInline(admin.TabularInline[models.Membership, models.Course]):
    model = models.Membership
    fields = ["user", "role", "student_id", "section"]
    autocomplete_fields = ["user"]
    extra = 1


@admin.register(models.Course)
class CourseAdmin(admin.ModelAdmin[models.Course]):
    list_display = ["name", "term", "time_zone", "created_at"]
    search_fields = ["name", "term"]
    inlines = [MembershipInline]


@admin.register(models.Assignment)
class AssignmentAdmin(admin.ModelAdmin[models.Assignment]):
    list_display = ["title", "course", "bench", "published", "due_at"]
    list_filter = ["published"]
    search_fields = ["title", "course__name"]
    autocomplete_fields = ["course"]
    prepopulated_fields = {"slug": ["title"]}


class RecordAdmin(admin.ModelAdmin[Any]):
    """Submissions and grades are records: they can be read, and nothing else."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(models.Submission)
class SubmissionAdmin(RecordAdmin):
    list_display = ["id", "assignment", "submitted_by", "received_at", "status"]
    list_filter = ["status"]
    search_fields = ["submitted_by__username", "submitted_by__last_name", "assignment__title"]


@admin.register(models.Grade)
class GradeAdmin(RecordAdmin):
    list_display = ["id", "submission", "score", "created_at"]
