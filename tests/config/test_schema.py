"""Schemathesis tries every operation of the OpenAPI schema, with good and bad values."""

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests import factories

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def served(db):
    # As in Django's own client: a request must not close the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def authorization(assignment, student, api):
    factories.graded(assignment, student)
    login = {"username": student.username, "password": factories.PASSWORD}
    return {"Authorization": "Token " + api().post("/api/v1/auth/token/", login).json()["token"]}


schema = schemathesis.pytest.from_fixture("served")


@schema.parametrize()
@settings(max_examples=12, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
def test_no_request_gives_a_500_or_a_reply_outside_the_schema(case, authorization):
    case.call_and_validate(headers=authorization | {"Host": "localhost"}, checks=CHECKS)


def test_the_schema_is_valid(db, tmp_path):
    file = tmp_path / "schema.yml"
    call_command("spectacular", validate=True, fail_on_warn=True, file=file)
    assert "/api/v1/calculations/hazen-williams/" in file.read_text()
