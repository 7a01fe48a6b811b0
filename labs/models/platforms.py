"""The LMSs that may launch Aforo by LTI 1.3, and the keys with which Aforo answers them."""

import secrets
from datetime import timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from hydraulics.general.origins import origin_of
from labs.accounts.models import digest

LONGEST_ADDRESS = 1000
LONGEST_ID = 255


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Platform(models.Model):
    """One registration of Aforo in an LMS."""

    name = models.CharField(_("name"), max_length=120)
    # The origins at which people use it. Hosted Canvas has one issuer for every school.
    sites = models.JSONField(default=list)
    # As it names itself in a launch: "moodle", "canvas" and so on.
    product = models.CharField(max_length=150, blank=True, editable=False)
    issuer = models.CharField(_("issuer"), max_length=LONGEST_ID)
    client_id = models.CharField(_("client ID"), max_length=LONGEST_ID)
    deployments = models.JSONField(default=list, blank=True)
    # Those that it has launched from, and that an administrator has yet to accept.
    refused_deployments = models.JSONField(default=list, blank=True)
    login_url = models.CharField(_("authentication request URL"), max_length=LONGEST_ADDRESS)
    token_url = models.CharField(_("access token URL"), max_length=LONGEST_ADDRESS)
    token_audience = models.CharField(max_length=LONGEST_ADDRESS, blank=True)
    keys_url = models.CharField(_("public keyset URL"), max_length=LONGEST_ADDRESS)
    keys = models.JSONField(default=list, blank=True)
    keys_checked_at = models.DateTimeField(null=True, blank=True)
    enabled = models.BooleanField(_("switched on"), default=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["issuer", "client_id"],
                name="unique_registration",
                violation_error_message=_("This issuer and client ID are registered already."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("lti:platform", args=[self.pk])

    @property
    def is_canvas(self) -> bool:
        return self.product == "canvas"

    @property
    def is_moodle(self) -> bool:
        return self.product == "moodle"

    @property
    def deployments_to_accept(self) -> list[str]:
        return [own for own in self.refused_deployments if own not in self.deployments]

    @property
    def origins(self) -> set[str]:
        """All that Aforo may call for it."""
        return {*self.sites, origin_of(self.token_url), origin_of(self.keys_url)} - {""}


class RegistrationLink(models.Model):
    """Lets the LMS at one address register itself, once. Only its secret's digest is kept."""

    LASTS = timedelta(days=7)

    digest = models.CharField(max_length=64, unique=True)
    site = models.CharField(max_length=LONGEST_ID)
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.site

    @classmethod
    def issue(cls, site: str) -> str:
        """The link's path."""
        secret = new_secret()
        cls.objects.create(site=site, digest=digest(secret))
        return reverse("lti:register", args=[secret])

    @property
    def is_open(self) -> bool:
        return self.used_at is None and timezone.now() < self.created_at + self.LASTS


class SigningKey(models.Model):
    """The newest signs. A retired one is published until what it signed has expired."""

    OVERLAP = timedelta(minutes=15)

    private_pem = models.TextField()
    public_pem = models.TextField()
    public_jwk = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    retired_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.public_jwk["kid"])


class LaunchQuerySet(models.QuerySet["Launch"]):
    def current(self) -> Self:
        now = timezone.now()
        begun = models.Q(created_at__gt=now - Launch.TO_LOG_IN)
        logged_in = models.Q(user__isnull=False, created_at__gt=now - Launch.TO_CHOOSE)
        return self.filter(begun | logged_in)


class Launch(models.Model):
    """One person's way in, from the LMS's login request to the page that they came for.

    It is in the database because a launch may reach several web processes, and has no session yet.
    """

    TO_LOG_IN = timedelta(minutes=20)
    TO_CHOOSE = timedelta(hours=3)

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="launches")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    # What the LMS asked to be given back.
    hints = models.JSONField()
    state = models.CharField(max_length=64, unique=True, default=new_secret)
    nonce = models.CharField(max_length=64, default=new_secret)
    # Made when the LMS's token is accepted, and told only to the browser that brought that.
    ticket = models.CharField(max_length=64, unique=True, null=True, blank=True)
    claims = models.JSONField(default=dict, blank=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True, related_name="+"
    )
    # Its role has been given. Later visits give none, since the person may have lost it.
    has_arrived = models.BooleanField(default=False)
    # A frame that keeps no cookies had it opened in a window of its own.
    left_its_frame = models.BooleanField(default=False)
    # The signed answer to a deep-linking request.
    reply = models.TextField(blank=True)

    objects = LaunchQuerySet.as_manager()

    def __str__(self) -> str:
        return f"#{self.pk}"
