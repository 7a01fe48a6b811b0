import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import labs.models.assignments
import labs.models.courses
import labs.models.drafts
import labs.models.encoding


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("hydraulics", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Course",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("term", models.CharField(blank=True, max_length=40, verbose_name="term")),
                (
                    "time_zone",
                    models.CharField(
                        choices=labs.models.courses.time_zones,
                        default=labs.models.courses.site_time_zone,
                        max_length=60,
                        verbose_name="time zone",
                    ),
                ),
                (
                    "join_code",
                    models.CharField(
                        default=labs.models.courses.new_join_code,
                        max_length=16,
                        unique=True,
                        verbose_name="join code",
                    ),
                ),
                (
                    "open_to_join",
                    models.BooleanField(
                        default=True, verbose_name="students may join with the code"
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "verbose_name": "course",
                "verbose_name_plural": "courses",
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Grade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("score", models.FloatField(verbose_name="score")),
                (
                    "report_fields",
                    models.JSONField(
                        decoder=labs.models.encoding.Decoder,
                        encoder=labs.models.encoding.Encoder,
                        verbose_name="report",
                    ),
                ),
                ("rubric_fields", models.JSONField(verbose_name="rubric")),
                (
                    "bench_fields",
                    models.JSONField(
                        decoder=labs.models.encoding.Decoder,
                        encoder=labs.models.encoding.Encoder,
                        verbose_name="bench",
                    ),
                ),
            ],
            options={
                "verbose_name": "grade",
                "verbose_name_plural": "grades",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=80)),
                ("title", models.CharField(max_length=120, verbose_name="title")),
                (
                    "instructions",
                    models.TextField(blank=True, max_length=10000, verbose_name="instructions"),
                ),
                (
                    "rubric_fields",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[labs.models.assignments.validate_rubric],
                        verbose_name="rubric",
                    ),
                ),
                ("published", models.BooleanField(default=False, verbose_name="published")),
                (
                    "in_groups",
                    models.BooleanField(
                        default=False, verbose_name="a lab group hands in one sheet"
                    ),
                ),
                (
                    "virtual_bench",
                    models.CharField(
                        choices=[
                            ("off", "Not offered"),
                            ("offered", "Offered"),
                            ("required", "Required"),
                        ],
                        default="off",
                        max_length=8,
                        verbose_name="virtual bench",
                    ),
                ),
                ("opens_at", models.DateTimeField(blank=True, null=True, verbose_name="opens")),
                ("due_at", models.DateTimeField(blank=True, null=True, verbose_name="due")),
                (
                    "accepts_late",
                    models.BooleanField(default=True, verbose_name="late sheets are accepted"),
                ),
                (
                    "late_penalty",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="percent taken off for each day late",
                    ),
                ),
                (
                    "max_attempts",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Blank for no limit.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="attempts",
                    ),
                ),
                (
                    "counts",
                    models.CharField(
                        choices=[
                            ("last", "The last"),
                            ("best", "The best"),
                            ("first", "The first"),
                        ],
                        default="last",
                        max_length=5,
                        verbose_name="attempt that counts",
                    ),
                ),
                (
                    "scale",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (20, "0 to 20"),
                            (5, "0 to 5"),
                            (10, "0 to 10"),
                            (100, "0 to 100"),
                        ],
                        default=20,
                        verbose_name="grade scale",
                    ),
                ),
                (
                    "verdicts_shown",
                    models.CharField(
                        choices=[
                            ("at_once", "At once"),
                            ("after_deadline", "After the deadline"),
                            ("on_release", "On release"),
                        ],
                        default="at_once",
                        max_length=14,
                        verbose_name="score and verdicts show",
                    ),
                ),
                (
                    "hints_shown",
                    models.CharField(
                        choices=[
                            ("at_once", "At once"),
                            ("after_deadline", "After the deadline"),
                            ("on_release", "On release"),
                        ],
                        default="at_once",
                        max_length=14,
                        verbose_name="hints show",
                    ),
                ),
                (
                    "solutions_shown",
                    models.CharField(
                        choices=[
                            ("at_once", "At once"),
                            ("after_deadline", "After the deadline"),
                            ("on_release", "On release"),
                        ],
                        default="after_deadline",
                        max_length=14,
                        verbose_name="worked solutions show",
                    ),
                ),
                (
                    "bench",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="hydraulics.bench",
                        verbose_name="bench",
                    ),
                ),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignments",
                        to="labs.course",
                    ),
                ),
            ],
            options={
                "verbose_name": "assignment",
                "verbose_name_plural": "assignments",
                "ordering": [models.OrderBy(models.F("due_at"), nulls_last=True), "pk"],
            },
        ),
        migrations.CreateModel(
            name="Authorship",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("counts", models.BooleanField(default=False)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="authorships",
                        to="labs.assignment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="authorships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LabGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="name")),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="groups",
                        to="labs.course",
                    ),
                ),
            ],
            options={
                "verbose_name": "lab group",
                "verbose_name_plural": "lab groups",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("due_at", models.DateTimeField(blank=True, null=True, verbose_name="due")),
                (
                    "extra_attempts",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="extra attempts",
                    ),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="extensions",
                        to="labs.assignment",
                    ),
                ),
                (
                    "student",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.labgroup",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("texts", models.JSONField(default=dict)),
                ("editors", models.JSONField(default=dict)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.assignment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.labgroup",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("instructor", "Instructor"),
                            ("assistant", "Assistant"),
                            ("student", "Student"),
                        ],
                        default="student",
                        max_length=12,
                        verbose_name="role",
                    ),
                ),
                (
                    "student_id",
                    models.CharField(blank=True, max_length=60, verbose_name="student ID"),
                ),
                (
                    "canvas_id",
                    models.CharField(blank=True, max_length=30, verbose_name="Canvas ID"),
                ),
                ("section", models.CharField(blank=True, max_length=60, verbose_name="section")),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="labs.course",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="memberships",
                        to="labs.labgroup",
                        verbose_name="lab group",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "membership",
                "verbose_name_plural": "memberships",
                "ordering": ["user__sort_name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Regrade",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("previewing", "Previewing"),
                            ("previewed", "Previewed"),
                            ("applying", "Applying"),
                            ("applied", "Applied"),
                            ("outdated", "Outdated"),
                        ],
                        default="previewing",
                        max_length=10,
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("total", models.PositiveIntegerField()),
                ("done", models.PositiveIntegerField(default=0)),
                ("cursor", models.PositiveBigIntegerField(default=0)),
                ("moves", models.JSONField(default=list)),
                ("sent_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="regrades",
                        to="labs.assignment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StockComment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField(max_length=5000)),
                (
                    "course",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stock_comments",
                        to="labs.course",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("student", "Student"),
                            ("collected", "Collected"),
                            ("trial", "Trial"),
                        ],
                        default="student",
                        max_length=10,
                    ),
                ),
                (
                    "received_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="received"
                    ),
                ),
                ("token", models.CharField(blank=True, max_length=64)),
                (
                    "cells",
                    models.JSONField(
                        blank=True,
                        decoder=labs.models.encoding.Decoder,
                        encoder=labs.models.encoding.Encoder,
                        null=True,
                    ),
                ),
                (
                    "conclusions",
                    models.TextField(blank=True, max_length=20000, verbose_name="conclusions"),
                ),
                (
                    "recommendations",
                    models.TextField(blank=True, max_length=20000, verbose_name="recommendations"),
                ),
                (
                    "bibliography",
                    models.TextField(blank=True, max_length=20000, verbose_name="bibliography"),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Being graded"),
                            ("graded", "Graded"),
                            ("unreadable", "Could not be read"),
                            ("failed", "Grading failed"),
                        ],
                        default="queued",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("sent_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("claimed_at", models.DateTimeField(blank=True, null=True)),
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("errors", models.JSONField(blank=True, default=list)),
                ("score", models.FloatField(blank=True, null=True)),
                ("mark", models.FloatField(blank=True, null=True)),
                ("provisional", models.BooleanField(default=False)),
                ("days_late", models.PositiveIntegerField(default=0)),
                ("written_mark", models.FloatField(blank=True, null=True)),
                ("comment", models.TextField(blank=True, max_length=5000, verbose_name="comment")),
                ("review_request", models.TextField(blank=True, max_length=2000)),
                ("reviewed_at", models.DateTimeField(blank=True, null=True)),
                ("released_at", models.DateTimeField(blank=True, null=True)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="labs.assignment",
                    ),
                ),
                (
                    "authors",
                    models.ManyToManyField(
                        related_name="submissions",
                        through="labs.Authorship",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "grade",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="current_for",
                        to="labs.grade",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="labs.labgroup",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "submission",
                "verbose_name_plural": "submissions",
                "ordering": ["-received_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Override",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("target", models.CharField(max_length=80)),
                ("value", models.CharField(max_length=30)),
                ("reason", models.CharField(max_length=500, verbose_name="reason")),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="overrides",
                        to="labs.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="grade",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="grades",
                to="labs.submission",
            ),
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("written_mark", "Mark for the written work"),
                            ("comment", "Comment"),
                            ("override", "Override"),
                            ("release", "Grade released"),
                            ("withdrawal", "Release withdrawn"),
                            ("regrade", "Regraded"),
                            ("request", "Review requested"),
                            ("extension", "Extension"),
                            ("settings", "Settings changed"),
                            ("reference", "Bench reference"),
                        ],
                        max_length=20,
                    ),
                ),
                ("subject", models.TextField(blank=True)),
                ("old", models.TextField(blank=True)),
                ("new", models.TextField(blank=True)),
                ("reason", models.TextField(blank=True)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="labs.assignment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="labs.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="authorship",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="authorships",
                to="labs.submission",
            ),
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("name", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to="labs.assignment",
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="submission",
            name="upload",
            field=models.ForeignKey(
                blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, to="labs.upload"
            ),
        ),
        migrations.CreateModel(
            name="VirtualBench",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seed", models.CharField(default=labs.models.drafts.new_seed, max_length=32)),
                ("state", models.JSONField(default=dict)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.assignment",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="labs.labgroup",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(fields=("course", "slug"), name="unique_slug"),
        ),
        migrations.AddConstraint(
            model_name="labgroup",
            constraint=models.UniqueConstraint(fields=("course", "name"), name="unique_group"),
        ),
        migrations.AddConstraint(
            model_name="draft",
            constraint=models.UniqueConstraint(
                fields=("assignment", "user"), name="one_draft_a_user"
            ),
        ),
        migrations.AddConstraint(
            model_name="draft",
            constraint=models.UniqueConstraint(
                fields=("assignment", "group"), name="one_draft_a_group"
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("course", "user"), name="unique_member"),
        ),
        migrations.AddConstraint(
            model_name="override",
            constraint=models.UniqueConstraint(
                fields=("submission", "target"), name="unique_override"
            ),
        ),
        migrations.AddIndex(
            model_name="authorship",
            index=models.Index(fields=["user", "assignment", "counts"], name="attempts"),
        ),
        migrations.AddConstraint(
            model_name="authorship",
            constraint=models.UniqueConstraint(fields=("submission", "user"), name="unique_author"),
        ),
        migrations.AddConstraint(
            model_name="authorship",
            constraint=models.UniqueConstraint(
                condition=models.Q(("counts", True)),
                fields=("assignment", "user"),
                name="one_counts",
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("status", "queued")), fields=["sent_at"], name="waiting"
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("status", "failed")), fields=["assignment"], name="failed"
            ),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("review_request", ""), _negated=True),
                fields=["assignment"],
                name="requested",
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("token", ""), _negated=True),
                fields=("submitted_by", "assignment", "token"),
                name="unique_token",
            ),
        ),
        migrations.AddConstraint(
            model_name="virtualbench",
            constraint=models.UniqueConstraint(
                fields=("assignment", "user"), name="one_virtualbench_a_user"
            ),
        ),
        migrations.AddConstraint(
            model_name="virtualbench",
            constraint=models.UniqueConstraint(
                fields=("assignment", "group"), name="one_virtualbench_a_group"
            ),
        ),
    ]
