"""Aforo's own signing keys, and those of each platform."""

import logging
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration

from labs.lms.lti import calls
from labs.lms.lti.problems import LtiError
from labs.models import Platform, SigningKey

logger = logging.getLogger(__name__)

_BITS = 2048
_TRUSTED_FOR = timedelta(hours=12)
_ASKED_AT_MOST_EVERY = timedelta(seconds=10)
_SECONDS = 4


def current() -> SigningKey:
    """The first is made when it is first needed. If two processes race, both keys are published."""
    return SigningKey.objects.filter(retired_at=None).first() or _generate()


@transaction.atomic
def rotate() -> SigningKey:
    SigningKey.objects.filter(retired_at=None).update(retired_at=timezone.now())
    return _generate()


def _generate() -> SigningKey:
    private, public = generate_key_pair(_BITS)
    jwk = Registration.get_jwk(public)
    return SigningKey.objects.create(private_pem=private, public_pem=public, public_jwk=jwk)


def published() -> list[dict[str, Any]]:
    current()
    keys = SigningKey.objects.exclude(retired_at__lt=timezone.now() - SigningKey.OVERLAP)
    return [key.public_jwk for key in keys]


def signer_for(platform: Platform) -> Registration:
    key = current()
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.token_audience or platform.token_url)
        .set_tool_private_key(key.private_pem)
        .set_tool_public_key(key.public_pem)
    )


def of_platform(platform: Platform, key_id: object) -> list[dict[str, Any]]:
    """A launch waits while they are fetched, so that is done only for a new key, or twice a day."""
    is_known = any(key.get("kid") == key_id for key in platform.keys)
    patience = _TRUSTED_FOR if is_known else _ASKED_AT_MOST_EVERY
    if platform.keys_checked_at is None or timezone.now() - platform.keys_checked_at > patience:
        try:
            fetch(platform)
        except LtiError as error:
            logger.warning("The keys of platform %s could not be fetched: %s", platform.pk, error)
            if not is_known:
                raise
    keys: list[dict[str, Any]] = platform.keys
    return keys


def fetch(platform: Platform) -> None:
    try:
        with calls.failures_named(), calls.session(platform.origins, _SECONDS) as session:
            reply = session.get(platform.keys_url)
            if not reply.ok:
                raise calls.refusal(reply)
            # A symmetric key that is published would let anybody sign.
            platform.keys = [key for key in reply.json()["keys"] if key.get("kty") == "RSA"]
    finally:
        platform.keys_checked_at = timezone.now()
        platform.save(update_fields=["keys", "keys_checked_at"])
