import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import labs.models.assignments
import labs.models.courses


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
                ("created_at", models.DateTimeField(auto_now_add=True)),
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
                ("report_fields", models.JSONField(verbose_name="report")),
                ("rubric_fields", models.JSONField(verbose_name="rubric")),
                ("bench_fields", models.JSONField(verbose_name="bench")),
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
                        verbose_name="late penalty (% a day)",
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
                "ordering": ["user__last_name", "user__first_name", "user__username"],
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
                    "received_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="received"
                    ),
                ),
                ("token", models.CharField(blank=True, max_length=64)),
                ("cells", models.JSONField(blank=True, null=True)),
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
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("errors", models.JSONField(blank=True, default=list)),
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
                    models.ManyToManyField(related_name="submissions", to=settings.AUTH_USER_MODEL),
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
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(fields=("course", "slug"), name="unique_slug"),
        ),
        migrations.AddConstraint(
            model_name="labgroup",
            constraint=models.UniqueConstraint(fields=("course", "name"), name="unique_group"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("course", "user"), name="unique_member"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(("status", "queued")), fields=["sent_at"], name="waiting"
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
    ]
