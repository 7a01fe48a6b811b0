import sqlite3

from tests import samples
from tests.releases import tables_of
from tests.sites import Site


def test_a_backup_moves_a_running_sqlite_site_whole_to_another_database(tmp_path):
    """With the services, the other database is PostgreSQL."""
    (tmp_path / "old").mkdir(), (tmp_path / "new").mkdir()
    backup, again = tmp_path / "site.zip", tmp_path / "again.zip"
    with Site(tmp_path / "old", services=False) as old:
        student = old.client()
        before = student.outcome(student.submit(samples.content(samples.WORKBOOK)).json()["id"])
        assert old.run("backup", backup).returncode == 0
        assert "has accounts already" in old.run("restore", backup).stderr

    new = Site(tmp_path / "new", demo=False)
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-200])
    assert "not a whole Aforo backup" in new.run("restore", tmp_path / "cut.zip").stderr
    assert new.run("prepare").returncode == new.run("restore", backup).returncode == 0
    assert new.run("backup", again).returncode == 0
    assert tables_of(again) == tables_of(backup)
    with new:
        student = new.client()
        assert student.get(f"submissions/{before['id']}/").json() == before
        assert student.get(f"submissions/{before['id']}/file/").content == samples.content(
            samples.WORKBOOK
        )
        assert student.submit(samples.content(samples.WORKBOOK)).json()["id"] == before["id"] + 1


def test_a_sqlite_database_is_copied_before_it_is_migrated(tmp_path):
    site = Site(tmp_path, services=False)
    site.run("migrate", "hydraulics")
    for _ in range(2):
        site.run("prepare")
    [copy] = (tmp_path / "data").glob("before-migration-*.sqlite3")
    tables = {name for (name,) in sqlite3.connect(copy).execute("SELECT name FROM sqlite_master")}
    assert "hydraulics_bench" in tables
    assert "labs_submission" not in tables
