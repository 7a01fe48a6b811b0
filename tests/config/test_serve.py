import os
import signal

import pytest
import requests

from tests import samples
from tests.services import wait_for
from tests.sites import PASSWORD, Site


def is_gone(group):
    try:
        os.killpg(group, 0)
    except ProcessLookupError:
        return True
    return False


def test_serve_prints_its_logins_grades_a_sheet_and_stops_on_ctrl_c(tmp_path):
    with Site(tmp_path) as site:
        assert "instructor, student, student2" in site.log.read_text()
        assert PASSWORD in site.log.read_text()
        student = site.client()
        receipt = student.submit(samples.content(samples.WORKBOOK))
        assert receipt.status_code == 202
        samples.assert_as_published(
            student.outcome(receipt.json()["id"])["report"], samples.WORKBOOK
        )

        second = site.run("serve", "--port", site.port)
        assert second.returncode == 1
        assert "Try another --port" in second.stderr

        assert site.stop(signal.SIGINT) == 0
        wait_for(lambda: is_gone(site.process.pid))
        with pytest.raises(requests.ConnectionError):
            requests.get(site.url, timeout=5)
