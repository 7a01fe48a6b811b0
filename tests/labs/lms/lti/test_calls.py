"""The guard on every request to an LMS."""

import pytest

from labs.lms.lti import calls
from labs.lms.lti.problems import LtiError
from tests.lms import Lms


def failure(lms, url=None, seconds=10):
    with (
        pytest.raises(LtiError) as raised,
        calls.failures_named(),
        calls.session([lms.url], seconds) as session,
    ):
        session.get(url or lms.keys_url)
    return raised.value.code


def test_a_redirect_leads_to_no_other_address(lms):
    with Lms() as other:
        lms.fail_next(302, headers={"Location": other.keys_url})
        assert failure(lms) == "address"
        assert failure(lms, f"{lms.url}@{other.keys_url.removeprefix('http://')}") == "address"
        assert other.requests == []


def test_an_lms_that_hangs_is_left(lms):
    lms.delay_next_reply(1)
    assert failure(lms, seconds=0.05) == "unreachable"


def test_a_reply_past_the_limit_is_refused(lms, monkeypatch):
    monkeypatch.setattr(calls, "LARGEST_REPLY", 100)
    assert failure(lms) == "unreadable"
