from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from labs.documents.contents import Contents
from labs.models.assignments import Assignment
from labs.models.encoding import Decoder, Encoder
from labs.procedures.notices import Notice

PHOTO_IMAGE = "photo"
"""The key of a photo's one image."""


class WithoutContent(models.Manager["Upload"]):
    """A report may have 20 MB, so a file's bytes are fetched only when `content` is read."""

    def get_queryset(self) -> models.QuerySet["Upload"]:
        return super().get_queryset().defer("content")


class Upload(models.Model):
    """A file as it came. It lives in the database, which every web and worker process reaches.

    Only a worker opens a report or a photo. Of a photo, it then keeps the reduced image alone.
    """

    class Kind(models.TextChoices):
        SHEET = "sheet"
        REPORT = "report"
        PHOTO = "photo"

    class Stage(models.TextChoices):
        WAITING = "waiting"
        RENDERING = "rendering"
        READY = "ready"
        REFUSED = "refused"

    UNFINISHED = (Stage.WAITING, Stage.RENDERING)

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="uploads")
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    kind = models.CharField(max_length=6, choices=Kind, default=Kind.SHEET)
    # The SHA-256 of a report or a photo, by which one that is sent twice is stored once.
    digest = models.CharField(max_length=64, blank=True)

    stage = models.CharField(max_length=10, choices=Stage, default=Stage.READY)
    sent_at = models.DateTimeField(null=True, blank=True)
    claimed_at = models.DateTimeField(null=True, blank=True)
    # Those of the step that is under way.
    tries = models.PositiveSmallIntegerField(default=0)
    errors = models.JSONField(default=list, blank=True)
    # Null until a worker has opened the report.
    contents_fields = models.JSONField(null=True, blank=True, encoder=Encoder, decoder=Decoder)
    # Its conclusions and the like, by part, so that they are had without all of its contents.
    written = models.JSONField(default=dict, blank=True)
    # The keys of the images that are still to come, the most wanted first.
    unrendered = models.JSONField(default=list, blank=True)
    # Of a ZIP: the number, name and email in each row of the Moodle worksheet that came with it.
    participants = models.JSONField(default=list, blank=True)

    objects = WithoutContent()

    class Meta:
        base_manager_name = "objects"
        indexes = [
            models.Index(
                fields=["stage"],
                condition=models.Q(stage__in=("waiting", "rendering")),
                name="unfinished",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def refresh_from_db(
        self, using: Any = None, fields: Any = None, from_queryset: Any = None
    ) -> None:
        # Asked for the very field that it defers, the manager would load every other as well.
        if fields and from_queryset is None:
            from_queryset = Upload.objects.defer(None)
        super().refresh_from_db(using, fields, from_queryset)

    @property
    def is_report(self) -> bool:
        return self.kind == self.Kind.REPORT

    @property
    def is_waiting(self) -> bool:
        return self.stage == self.Stage.WAITING

    @property
    def is_refused(self) -> bool:
        return self.stage == self.Stage.REFUSED

    @property
    def is_reduced(self) -> bool:
        """It is a photo whose image has taken the place of its `content`."""
        return self.kind == self.Kind.PHOTO and self.stage == self.Stage.READY

    @property
    def download_name(self) -> str:
        return f"{PurePosixPath(self.name).stem}.webp" if self.is_reduced else self.name

    @property
    def problems(self) -> list[Notice]:
        return [Notice(**error) for error in self.errors]

    @cached_property
    def contents(self) -> Contents | None:
        return Contents.from_json(self.contents_fields) if self.contents_fields else None

    @cached_property
    def image_sizes(self) -> dict[str, tuple[int, int]]:
        """The width and the height of each image that is rendered, by its key."""
        sizes = self.images.values_list("key", "width", "height")
        return {key: (width, height) for key, width, height in sizes}

    def will_render(self, key: str) -> bool:
        return self.is_waiting or key in self.unrendered


class UploadImage(models.Model):
    """A page or a picture of a report, or a photo, as a browser can show it."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="images")
    key = models.CharField(max_length=40)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["upload", "key"], name="unique_image")]

    def __str__(self) -> str:
        return self.key
